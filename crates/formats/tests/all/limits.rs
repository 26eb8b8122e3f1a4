//! The limits on size, digits and exponent, and the stop callback.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use psa_formats::ErrorKind::{Invalid, Stopped, TooLarge};
use psa_formats::limits::MAX_DIGITS;
use psa_formats::{Options, read, read_from, write_lp, write_mps};

use crate::common::*;
use crate::encodings::gzip;

#[test]
fn a_header_past_the_limit_is_refused_and_one_within_it_is_not_trusted() {
    for header in
        ["1\n4000000000 5 0\n1 2", "4e9 5 0\n1", "4000000000 100\n1 2\n", "1\n90000 90000 0\n", "a\nn 4000000000\nc 1"]
    {
        assert_refused(header, TooLarge, "past the limit");
    }
    assert_refused("1\n40000000 1 0\n1 2", Invalid, "line 3: expected profit 3 of 40000000");
}

#[test]
fn a_number_past_the_limits_is_refused_in_every_format() {
    for number in ["1e999999999".to_owned(), "1e-1001".to_owned(), "9".repeat(MAX_DIGITS + 1)] {
        assert_refused(format!("min\n {number} x\nend"), TooLarge, "line 2");
        assert_refused(format!("ROWS\n N z\nCOLUMNS\n x z {number}\nENDATA"), TooLarge, "line 4");
        assert_refused(format!("1 1 0\n{number} 1 1"), TooLarge, "line 2");
        assert_refused(format!("item,value,kg\na,{number},1\ncapacity,,1"), TooLarge, "line 2");
    }
    let longest = "9".repeat(MAX_DIGITS);
    assert_eq!(*model(format!("min\n {longest}\nend")).constant(), number(&longest));
}

#[test]
fn repeated_fractions_cannot_grow_without_limit() {
    let terms: String = (1..6000).map(|denominator| format!(" + 1/{denominator} x")).collect();
    assert_refused(format!("min\n x\nst\n{terms} >= 1\nend"), TooLarge, "line 4: repeated entries");
}

#[test]
fn a_very_long_row_adds_up_like_a_short_one() {
    let text = format!("min\n x + y + z\nst\n{} >= 1\nend", " + z - y + 2 x + y".repeat(5000));
    assert!(outline(&model(text)).ends_with("r1 1.. of 10000 x 5000 z"));
}

/// The same bytes, again and again.
struct Endless(io::Cursor<Vec<u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.set_position(self.0.position() % self.0.get_ref().len() as u64);
        self.0.read(buffer)
    }
}

#[test]
fn an_endless_gzip_is_refused() {
    let member = gzip(&vec![b'\n'; 1 << 20]);
    assert_eq!(read_from(Endless(io::Cursor::new(member)), &Options::new()).unwrap_err().kind(), TooLarge);
}

#[test]
fn a_stream_long_enough_to_be_held_compressed_is_read_whole() {
    let comment = format!("\\{}\n", "-".repeat(1022));
    let padding = Endless(io::Cursor::new(comment.into_bytes())).take(34 << 20);
    assert_eq!(read_from(padding.chain(UKP.as_bytes()), &Options::new()).unwrap(), document(UKP));
}

/// Options that stop at the given call of the callback.
fn stopping_at(call: usize) -> Options {
    let calls = Arc::new(AtomicUsize::new(1));
    Options::new().stop_when(move || calls.fetch_add(1, Ordering::Relaxed) >= call)
}

#[test]
fn every_reader_stops_within_one_long_line() {
    let terms = |term: fn(usize) -> String| (1..20_000).map(term).collect::<String>();
    let sum = terms(|index| format!(" +2 x{index}"));
    for text in [
        format!("min\n x\nst\n{sum} >= 1\nend"),
        format!("min\n x\nsos\n s: S1::{}\nend", terms(|index| format!(" x{index}:{index}"))),
        format!("min\n x\ngencons\n x = MAX({}x)\nend", terms(|index| format!("x{index},"))),
        format!("min: {sum} + y;"),
        format!("* #variable= 1\n{sum} >= 1;"),
        format!("1 19999 1 0 {0} {0} 9", terms(|_| "2 ".into())),
    ] {
        assert_eq!(read(text.as_bytes(), &stopping_at(50)).unwrap_err().kind(), Stopped);
        assert!(read(text.as_bytes(), &stopping_at(usize::MAX)).is_ok());
    }
}

#[test]
fn every_reader_stops_when_asked() {
    let items = |line: fn(usize) -> String| (0..3000).map(line).collect::<String>();
    let table = format!("item,value,kg\n{}capacity,,9", items(|item| format!("i{item},2,3\n")));
    let knapsack = model(&table);
    let pairs = format!("3000 9\n{}", items(|_| "2 3\n".into()));
    for text in [table, pairs, write_lp(&knapsack).unwrap().text, write_mps(&knapsack).unwrap().text] {
        for call in [1, 10, 30] {
            assert_eq!(read(text.as_bytes(), &stopping_at(call)).unwrap_err().kind(), Stopped);
        }
        assert_eq!(read(text.as_bytes(), &stopping_at(usize::MAX)).unwrap(), document(&text));
    }
    assert_eq!(read_from(io::repeat(b' '), &stopping_at(5)).unwrap_err().kind(), Stopped);
}
