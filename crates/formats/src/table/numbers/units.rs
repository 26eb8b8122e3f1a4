//! Currencies and units. Nothing is converted: they only tell numbers from names, and one unit from another.

use std::sync::LazyLock;

use foldhash::HashMap;

/// The codes of ISO 4217 that are in wide use.
const CODES: &str = "AED ARS AUD BDT BGN BHD BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP GHS HKD HRK HUF IDR ILS INR ISK \
    JOD JPY KES KRW KWD KZT LKR MAD MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RMB RON RSD RUB SAR SEK SGD THB TND TRY \
    TWD TZS UAH UGX USD UYU VND XAF XOF ZAR";

/// Each line has the spellings of one currency or unit, in lower case.
const CURRENCIES: &str = "€ eur euro euros
    $ usd us$ dollar dollars
    £ gbp
    ¥ ￥ jpy cny rmb 円 元 yen
    ₹ inr rs
    ₩ krw 원
    ₽ rub руб р
    ₴ uah грн
    ₺ try tl
    chf fr sfr
    pln zł zl
    czk kč
    r$ brl
    kr
    rp idr
    rm myr
    lei ron
    лв bgn
    ksh kes
    s/
    ₫ đ vnd";
const UNITS: &str = "kg kgs kilo kilos кг
    g gr gram grams г
    mg
    t ton tons tonne tonnes т
    lb lbs
    oz
    l ltr litre litres liter liters л
    ml
    gal
    m м
    cm
    mm
    km км
    mi miles
    ft
    m² m2 sqm м² ㎡
    m³ m3 cbm м³ ㎥
    h hr hrs hour hours std ч
    min mins minute minutes
    s sec
    d day days
    wk week weeks
    mo month months
    kcal cal
    kj
    w
    kw
    mw
    kwh
    mwh
    kb
    mb
    gb
    tb
    pc pcs stk шт
    pt pts point points
    fte";
/// Words that multiply a number, so that a cell without one is on another scale.
const SCALES: &str = "k tsd тыс thousand
    mn mio mln million млн
    bn mrd billion
    万
    % ％ ٪
    ‰";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Currency,
    Unit,
    Scale,
}

/// From each spelling to its family and its first spelling.
static KNOWN: LazyLock<HashMap<String, (Family, &str)>> = LazyLock::new(|| {
    let mut known = HashMap::default();
    known.extend(CODES.split_whitespace().map(|code| (code.to_lowercase(), (Family::Currency, code))));
    for (family, lines) in [(Family::Currency, CURRENCIES), (Family::Unit, UNITS), (Family::Scale, SCALES)] {
        for spellings in lines.lines().map(str::split_whitespace) {
            let first = spellings.clone().next().unwrap_or_default();
            known.extend(spellings.map(|spelling| (spelling.to_owned(), (family, first))));
        }
    }
    known
});

pub(super) fn is_currency_sign(character: char) -> bool {
    matches!(character, '$' | '¢'..='¥' | '฿' | '₠'..='⃀' | '￥' | '＄' | '￡' | '￦')
}

fn look_up(unit: &str) -> Option<(Family, &'static str)> {
    KNOWN.get(unit).or_else(|| KNOWN.get(&unit.trim_end_matches('.').to_lowercase())).copied()
}

pub(super) fn family(unit: &str) -> Option<Family> {
    let signed = || unit.chars().count() <= 4 && unit.contains(is_currency_sign);
    match look_up(unit) {
        Some((family, _)) => Some(family),
        // `k€` and `M$` are scales, and `A$` and `HK$` currencies.
        None if signed() && unit.starts_with(['k', 'K', 'M', 'T']) => Some(Family::Scale),
        None => signed().then_some(Family::Currency),
    }
}

/// Whether it may stand before a number: `CHF 30` is one, and `Net 30`, `Pen 2` and `INV 1040` are names.
pub(super) fn may_lead(unit: &str) -> bool {
    let is_word = !unit.bytes().all(|byte| byte.is_ascii_uppercase()) && CODES.contains(&unit.to_ascii_uppercase());
    unit == "%" || family(unit) == Some(Family::Currency) && !(is_word && unit.len() == 3)
}

/// One spelling for all those of a unit.
pub(super) fn canonical(unit: &str) -> String {
    look_up(unit).map_or_else(|| unit.trim_end_matches('.').to_lowercase(), |(_, first)| first.into())
}

/// Whether two canonical units are one. `$` is any dollar or peso and `kr` any crown, and `pallet` is `pallets`.
pub(super) fn agree(a: &str, b: &str) -> bool {
    let covers = |wide: &str, narrow: &str| match wide {
        "kr" => matches!(narrow, "SEK" | "NOK" | "DKK" | "ISK"),
        _ if look_up(wide).is_some() => false,
        _ => wide.chars().count() >= 3 && narrow.strip_prefix(wide).is_some_and(|rest| rest.chars().count() <= 2),
    };
    a == b || covers(a, b) || covers(b, a)
}

/// The canonical units that a heading names, as in `Mass (kg)` or `Cost in EUR`.
pub(super) fn in_heading(heading: &str) -> Vec<String> {
    let words = heading.split([' ', '\n', '(', ')', '[', ']', ',', '_']).filter(|word| !word.is_empty());
    // A first word names the quantity, as `Points` does, and `min` is more often a minimum than minutes.
    let is_unit = |word: &&str| family(word).is_some() && !word.eq_ignore_ascii_case("min");
    words.take(12).skip(usize::from(heading.starts_with(char::is_alphabetic))).filter(is_unit).map(canonical).collect()
}
