use psa_model::{Number, ParseNumberError, Spelling};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn n(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn text_is_read_exactly_and_printed_in_its_shortest_form() {
    for (text, printed) in [
        ("+007", "7"),
        ("-.50", "-0.5"),
        ("5.", "5"),
        ("1.25E+2", "125"),
        ("1e-3", "0.001"),
        ("-0.0", "0"),
        ("14/6", "7/3"),
        ("3/-8", "-0.375"),
        ("1/625", "0.0016"),
        ("9223372036854775808", "9223372036854775808"),
    ] {
        assert_eq!(n(text).to_string(), printed);
    }
    assert_eq!(format!("{:>6}|{:.1}", n("-1/3"), n("0.125")), "  -1/3|0.125");
    for fives in 0..200 {
        let value = (0..fives).fold(Number::ONE, |value, _| value / Number::from(5));
        assert!(!value.to_string().contains('/'));
        assert_eq!(n(&value.to_string()), value);
    }
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    for text in ["", ".", "-", "1e", "e5", "1_0", "1.2.3", "--1", "1/2/3", "inf", "NaN", "0x10", " 1", "1e+-2", "٣"] {
        assert_eq!(text.parse::<Number>(), Err(ParseNumberError::Malformed), "{text:?}");
    }
    assert_eq!("1e999999999999999999999".parse::<Number>(), Err(ParseNumberError::ExponentTooLarge));
    assert_eq!("1/0".parse::<Number>(), Err(ParseNumberError::ZeroDenominator));
    assert_eq!("1".repeat(100_001).parse::<Number>(), Err(ParseNumberError::TooLong));
}

#[test]
fn arithmetic_crosses_the_64_bit_boundary_both_ways() {
    let edges = [i64::MIN, i64::MIN + 1, -3, -1, 1, 2, 1 << 32, i64::MAX];
    for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))) {
        let (x, y, a, b) = (Number::from(a), Number::from(b), i128::from(a), i128::from(b));
        assert_eq!(&x + &y, Number::from(a + b));
        assert_eq!(&x - &y, Number::from(a - b));
        assert_eq!(&x * &y, Number::from(a * b));
        assert_eq!(&x / &y * &y, x);
        assert_eq!(-(-&x), x);
        assert!((&x / x.gcd(&y)).is_integer() && x.gcd(&y).is_positive());
    }
    assert_eq!(n("3/4").gcd(&n("-5/6")), n("1/12"));
    assert_eq!((n("-7/2").floor(), n("-7/2").ceil()), (n("-4"), n("-3")));
}

#[test]
fn floats_bracket_the_number_tightly() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20_000 {
        let scale = n(&format!("1e{}", random.random_range(-30..30) * random.random_range(0..2)));
        let value = Number::from(random.random::<i64>() >> random.random_range(0..63)) * scale
            / Number::from(random.random_range(1..4));
        let (down, up) = (value.to_f64_down(), value.to_f64_up());
        assert!(Number::from_f64_exact(down).unwrap() <= value && value <= Number::from_f64_exact(up).unwrap());
        assert!((up == down || up == down.next_up()) && [down, up].contains(&value.to_f64()));
    }
    assert_eq!((n("1e400").to_f64_down(), n("1e400").to_f64_up()), (f64::MAX, f64::INFINITY));
    assert_eq!((n("-1e400").to_f64_down(), n("-1e400").to_f64_up()), (f64::NEG_INFINITY, f64::MIN));
    assert!(n("1e-400").to_f64_up() > 0.0 && n("-1e-400").to_f64_down() < 0.0);
    assert_eq!(Number::from_f64(0.1), Some(n("1/10")));
    assert_eq!(Number::from_f64(f64::NAN), None);
}

#[test]
fn spelling_follows_the_text_and_is_no_part_of_the_value() {
    for (number, spelling) in [
        (n("0.25"), Spelling::Decimal),
        (n("1e20"), Spelling::Decimal),
        (Number::from_f64(0.1).unwrap(), Spelling::Decimal),
        (n("2") - n("0.25"), Spelling::Decimal),
        (-n("0.25"), Spelling::Decimal),
        (-n("1/4"), Spelling::Fraction),
        (n("100000000000000000000"), Spelling::Exact),
        (n("2.0"), Spelling::Exact),
        (n("0.25").exact(), Spelling::Exact),
        (Number::from_f64_exact(0.1).unwrap(), Spelling::Exact),
    ] {
        assert_eq!(number.spelling(), spelling, "{number}");
    }
    assert_eq!(std::collections::HashSet::from([n("0.25"), n("1/4"), n("0.25").exact()]).len(), 1);
}

#[test]
fn fractions_in_words_agree_with_big_ones() {
    let (random, shift) = (&mut ChaCha8Rng::seed_from_u64(7), n("1e30") + Number::ONE);
    let mut draw = || {
        let above = [random.random::<i64>() >> random.random_range(0..64), i64::MIN, i64::MAX]
            [random.random_range(0..20).max(17) - 17];
        let below = (random.random::<u64>() >> random.random_range(31..64)).max(1);
        (n(&format!("{above}/{below}")), Number::from(above), Number::from(below))
    };
    for _ in 0..20_000 {
        let ((x, a, b), (y, c, d)) = (draw(), draw());
        // A factor of 31 digits forces each step on the right through big numbers.
        let over = |above: Number, below: Number| above * &shift / (below * &shift);
        assert_eq!(&x + &y, over(&a * &d + &c * &b, &b * &d));
        assert_eq!(&x - &y, over(&a * &d - &c * &b, &b * &d));
        assert_eq!(&x * &y, over(&a * &c, &b * &d));
        assert!(y.is_zero() || &x / &y == over(&a * &d, &b * &c));
        assert_eq!(-&x, over(-&a, b.clone()));
        assert_eq!(x.cmp(&y), (&a * &d).cmp(&(&c * &b)));
        assert_eq!(x.gcd(&y) * &shift, (&x * &shift).gcd(&(&y * &shift)));
        assert_eq!((x.floor() + &shift, x.ceil() + &shift), ((&x + &shift).floor(), (&x + &shift).ceil()));
        let [down, up] = [x.to_f64_down(), x.to_f64_up()];
        let [low, high] = [down, up].map(|end| Number::from_f64_exact(end).unwrap());
        assert!(low <= x && x <= high && (up == down.next_up() && low != x && high != x || up == down));
        assert!([down, up].contains(&x.to_f64()) && n(&x.to_string()) == x);
    }
}
