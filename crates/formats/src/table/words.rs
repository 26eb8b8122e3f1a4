//! The words of headings and labels, in the languages that we know. They are asked only after a table's shape and
//! arithmetic, and a word that is missing here leads to a refusal with its flag, not to a guess.

use std::sync::LazyLock;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Only this much of a cell is searched for words.
const MAX_CHARACTERS: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    /// Of headings.
    Value,
    /// Names a value as a whole heading, and means something else in a longer one.
    ValueAlone,
    Cost,
    Name,
    Serial,
    Calendar,
    Copies,
    CopiesFiller,
    /// Of labels of limits.
    /// Is never the name of an item.
    Capacity,
    AtMost,
    AtLeast,
    Exactly,
    Leftover,
    /// Of labels of rows that sum up.
    Total,
    Subtotal,
    Statistic,
    /// Words that change nothing beside those.
    Filler,
    Missing,
    Unlimited,
}

/// `_` joins the words of a phrase.
const VOCABULARY: [(Class, &str); 19] = [
    (
        Class::Value,
        "value values profit profits npv benefit benefits points pts score scores vote votes utility return returns \
        revenue revenues gain gains worth payoff reward impact saving savings margin rating projection fpts income earnings \
        wert nutzen nutzwert gewinn punkte punktzahl stimmen ertrag erlös kapitalwert deckungsbeitrag bewertung \
        valeur bénéfice voix valor beneficio beneficios ganancia utilidad puntos puntuación puntaje votos vpn \
        valore profitto utile punti punteggio voti guadagno lucro pontos pontuação vpl waarde winst punten stemmen \
        opbrengst värde verdi værdi vinst poäng poeng röster nytta arvo pisteet hyöty wartość zysk punkty głosy korzyść \
        hodnota zisk hlasy érték haszon pontszám valoare puncte değer kâr puan fayda αξία κέρδος ценность \
        прибыль польза выгода доход баллы балл очки голоса цінність прибуток бали nilai keuntungan قيمة القيمة الربح ערך \
        价值 價值 利润 利潤 收益 得分 分数 票数 価値 利益 得点 点数 가치 이익 점수",
    ),
    (
        Class::Cost,
        "cost costs weight weights mass expense expenses fee fees outlay spend salary kosten gewicht coût poids",
    ),
    (Class::ValueAlone, "van body pont point"),
    (
        Class::Name,
        "name item project title player product proposal description nom nombre nome naam namn nazwa artikel bezeichnung \
        название наименование 名称 名前 이름",
    ),
    (
        Class::Serial,
        "id ids no nr index idx code ref reference sku key serial rank row zip postcode phone ean isbn nummer numéro número \
        código codice kod lp номер код артикул 编号 序号 番号 번호",
    ),
    (
        Class::Calendar,
        "year date fy month quarter deadline jahr datum année an año fecha anno data ano jaar år vuosi rok év yıl tarih год \
        дата рік 年 年份 年度 日期 日付 연도",
    ),
    (
        Class::Copies,
        "max maximum maxcount count copies quantity qty available stock limit bound anzahl bestand stückzahl quantité \
        cantidad existencias quantità quantidade estoque aantal voorraad antal ilość количество adet 数量 库存 在庫",
    ),
    (Class::CopiesFiller, "number of in per item items units pieces amount upper"),
    (Class::Capacity, "capacity capacities at_most no_more_than at_least no_less_than exactly"),
    (
        Class::AtMost,
        "capacity capacities budget budgets available availability limit limits max maximum cap ceiling allowance allowed \
        at_most no_more_than up_to upper_bound rhs kapazität verfügbar grenze obergrenze höchstens maximal gesamtbudget \
        capacité disponible disponibles limite plafond au_plus capacidad presupuesto máximo máx capacità disponibile \
        massimo capacidade orçamento disponível capaciteit beschikbaar limiet kapacitet kapasitet kapasiteetti budjetti \
        pojemność budżet kapacita rozpočet kapacitás keret capacitate buget kapasite bütçe όριο προϋπολογισμός \
        вместимость грузоподъёмность бюджет лимит ліміт максимум доступно не_более kapasitas anggaran الميزانية תקציב \
        容量 预算 預算 予算 上限 限额 용량 예산 한도",
    ),
    (
        Class::AtLeast,
        "at_least no_less_than minimum minimums min lower_bound lower_limit mindestens untergrenze au_moins mínimo mín \
        al_menos almeno pelo_menos minstens minst co_najmniej en_az минимум не_менее 下限 至少 最低 최소",
    ),
    (
        Class::Exactly,
        "exactly exact equal equals genau exakt exactement exactamente esattamente exatamente precies dokładnie ровно 恰好",
    ),
    (
        Class::Leftover,
        "remaining remainder left leftover used unused spent slack surplus over under last previous prior old per each rest",
    ),
    (
        Class::Total,
        "total totals sum sums overall altogether summe gesamt insgesamt gesamtsumme gesamtergebnis totaux somme suma totales \
        totale totali somma soma totaal som totalt summa ialt i_alt yhteensä razem łącznie ogółem celkem součet spolu \
        összesen toplam σύνολο итого всего сумма разом всього ukupno jumlah المجموع الإجمالي 合计 总计 合計 總計 総計 計 합계 총계",
    ),
    (
        Class::Subtotal,
        "subtotal subtotals sub_total grand_total zwischensumme teilsumme teilergebnis sous_total subtotale subtotaal delsumma \
        mezisoučet ara_toplam genel_toplam подытог 小计 小計 소계",
    ),
    (
        Class::Statistic,
        "average avg mean median count stdev mittelwert durchschnitt moyenne promedio media média gemiddelde średnia среднее 平均",
    ),
    (Class::Filler, "the of in all to general général generale geral items row and"),
    (Class::Missing, "n_a na nan null none tbd tbc unknown div_0 ref name num"),
    (Class::Unlimited, "inf infinity unlimited no_limit"),
];

/// From a word or phrase to the set of its classes.
static CLASSES: LazyLock<HashMap<String, u32>> = LazyLock::new(|| {
    let mut classes = HashMap::<String, u32>::default();
    for (class, words) in VOCABULARY {
        for word in words.split_whitespace() {
            *classes.entry(fold(word).replace('_', " ")).or_default() |= 1 << class as u32;
        }
    }
    classes
});

/// A text without its letter case, accents and runs of spaces.
pub(super) fn fold(text: &str) -> String {
    let lower = match text.is_ascii() {
        true => text.to_ascii_lowercase(),
        false => text.nfkd().filter(|&next| !is_combining_mark(next)).collect::<String>().to_lowercase(),
    };
    lower.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether a flag's name may mean this heading.
pub(super) fn is_named(heading: &str, name: &str) -> bool {
    heading.len() <= 4 * name.len() + 200 && [heading, bare(heading)].iter().any(|heading| fold(heading) == fold(name))
}

/// A heading or label without the unit or remark in its brackets.
pub(super) fn bare(text: &str) -> &str {
    let before = text.split(['(', '[', '（']).next().unwrap_or_default().trim();
    if before.is_empty() { text } else { before }
}

/// The words of a text outside its brackets, each as the set of its classes.
pub(super) struct Words {
    classes: Vec<u32>,
    /// The words themselves, folded. A phrase is one word.
    words: Vec<String>,
}

impl Words {
    pub fn of(text: &str) -> Words {
        let end = text.char_indices().nth(MAX_CHARACTERS).map_or(text.len(), |(end, _)| end);
        let signs = match text.trim_end_matches(':') {
            "<=" | "≤" => "at most",
            ">=" | "≥" => "at least",
            "=" => "exactly",
            "Σ" | "∑" => "sum",
            "#" | "№" | "Nº" | "N°" => "nr",
            "∞" => "inf",
            "Ø" | "⌀" => "mean",
            _ => bare(&text[..end]),
        };
        let folded = fold(signs);
        let parts: Vec<&str> = folded.split(|next: char| !next.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
        let (mut found, mut rest) = (Words { classes: Vec::new(), words: Vec::new() }, parts.as_slice());
        while !rest.is_empty() {
            let phrase = |length: usize| Some((length, *CLASSES.get(&rest.get(..length)?.join(" "))?));
            let (length, classes) = phrase(3).or_else(|| phrase(2)).or_else(|| phrase(1)).unwrap_or((1, 0));
            found.classes.push(classes);
            found.words.push(rest[..length].join(" "));
            rest = &rest[length..];
        }
        found
    }

    pub fn has(&self, class: Class) -> bool {
        self.classes.iter().any(|classes| classes & 1 << class as u32 != 0)
    }

    pub fn ends_with(&self, class: Class) -> bool {
        self.classes.last().is_some_and(|classes| classes & 1 << class as u32 != 0)
    }

    /// The words that are of none of these classes.
    pub fn besides<'w>(&'w self, allowed: &[Class]) -> impl Iterator<Item = &'w str> + use<'w> {
        let allowed = allowed.iter().fold(0, |set, &class| set | 1 << class as u32);
        self.words.iter().zip(&self.classes).filter(move |it| it.1 & allowed == 0).map(|it| it.0.as_str())
    }

    /// Whether it has a word of the first class, and none outside all the classes.
    pub fn are(&self, classes: &[Class]) -> bool {
        self.has(classes[0]) && self.besides(classes).next().is_none()
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }
}

/// The candidate that a misspelt name is nearest to.
pub(super) fn nearest<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let short = |text: &str| fold(&text.chars().take(MAX_CHARACTERS).collect::<String>());
    let name = short(name);
    let likeness = |candidate: &str| {
        let candidate = short(candidate);
        let is_part = name.len() >= 3 && candidate.contains(&name);
        strsim::normalized_damerau_levenshtein(&name, &candidate) + if is_part { 0.5 } else { 0.0 }
    };
    let rated = candidates.filter(|candidate| !candidate.is_empty()).map(|candidate| (likeness(candidate), candidate));
    rated.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|best| best.1)
}
