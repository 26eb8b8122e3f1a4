//! Packing, text encodings and line ends, which every format shares.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use psa_formats::ErrorKind::{Invalid, Io, Unsupported};
use psa_formats::{Options, read, read_from};

use crate::common::*;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Gives one byte at a time, and is interrupted before each.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { (&mut self.0).take(1).read(buffer) }
    }
}

#[test]
fn every_format_reads_the_same_in_every_encoding() {
    for text in [UKP.into(), CARGO.replace("tent", "Zelt für 2 水"), fixture("fixed.mps"), fixture("orlib.txt")] {
        let (marked, (front, back)) = (format!("\u{feff}{text}"), text.as_bytes().split_at(20));
        for bytes in [
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("{}\u{1a}", text.replace(' ', "\u{a0}")).into_bytes(),
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            gzip(text.as_bytes()),
            [gzip(front), gzip(back)].concat(),
        ] {
            assert_eq!(document(&bytes), document(&text));
            assert_eq!(read_from(Trickle(&bytes, false), &Options::new()).unwrap(), document(&text));
        }
    }
}

#[test]
fn a_legacy_code_page_is_read_with_a_warning_if_a_name_depends_on_it() {
    let sheet = |name: &[u8]| [b"item,value,kg\n", name, b",1,1\ncapacity,,1\n"].concat();
    for (bytes, name) in [(&b"caf\xe9 \x80"[..], "café €"), (b"\xc3\xa9t\xc3\xa9 \xe0", "été à")] {
        assert_eq!((model(sheet(bytes)).variables()[0].name.as_str(), warned_lines(sheet(bytes))), (name, vec![2]));
    }
    assert_eq!(document([b"\\ caf\xe9\n", UKP.as_bytes()].concat()), document(UKP));
    let declared = document(b"\\ENCODING=windows-1251\nmin\n \xe4\xe0\nend");
    assert_eq!((declared.models[0].variables()[0].name.as_str(), declared.warnings.len()), ("да", 0));
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    let packed = gzip(UKP.as_bytes());
    assert_refused(&packed[..packed.len() - 5], Io, "the gzip data is damaged or cut off");
    assert_refused(b"PK\x03\x04rest", Unsupported, "save the sheet as CSV");
    assert_refused(b"min\n x\0\nend", Invalid, "line 2: found a zero byte");
    assert_refused(b"\xff\xfea\0\n\0b", Invalid, "line 2: the UTF-16LE text is damaged");
    assert_refused(" \n", Invalid, "the file is empty");
}

#[test]
fn control_characters_never_reach_a_message() {
    let error = read("ROWS\n \u{1b}[2J\u{202e} r\nENDATA".as_bytes(), &Options::new()).unwrap_err();
    assert!(error.message().ends_with(r"found `\u{1b}[2J\u{202e}`"), "{error}");
    assert!(document(format!("bell\u{7}\n{UKP}")).warnings[0].message().starts_with(r"`bell\u{7}`"));
}

#[test]
fn a_named_encoding_is_used_unless_a_byte_order_mark_names_another() {
    let name = |bytes: &[u8], label: &str| {
        let document = read(bytes, &Options::new().encoding(Some(label.parse().unwrap())))?;
        assert_eq!(document.warnings, []);
        Ok::<_, psa_formats::Error>(document.models[0].variables()[0].name.clone())
    };
    assert_eq!(name(b"min\n \xe4\xe0\nend", "CP1251").unwrap(), "да");
    // The second byte is a backslash in ASCII, which would start a comment.
    assert_eq!(name(b"min\n \x95\x5c\nend", "shift_jis").unwrap(), "表");
    assert_eq!(name("\u{feff}min\n да\nend".as_bytes(), "windows-1251").unwrap(), "да");
    let error = name(b"min\n \xe4\xe0\nend", "utf-8").unwrap_err();
    assert_eq!(error.to_string(), "line 2: found bytes that are not UTF-8 text");
    assert!("klingon".parse::<psa_formats::Encoding>().unwrap_err().message().contains("found `klingon`"));
}

#[test]
fn names_that_differ_only_in_how_an_accent_is_encoded_are_one() {
    for (first, second) in [("ö", "o\u{308}"), ("o\u{308}", "ö")] {
        for text in [
            format!("min\n {first}\nst\n {first}: {second} >= 0\nend"),
            format!("min: {first};\n{first}: {second} >= 0;"),
            format!("ROWS\n N z\n G {first}\nCOLUMNS\n {first} z 1\n {second} {second} 1\nENDATA"),
        ] {
            assert_eq!(outline(&model(text)), format!("min 0; {first} 0.. cost 1; {first} 0.. of 1 {first}"));
        }
    }
    assert_eq!(warned_lines("min\n x\nst\n \u{1b}[1mx\u{1b}[0m >= 1\nend"), [4]);
}
