//! What must hold for any bytes: no panic, messages that are safe to print, and models that survive being written.

use std::fmt::Display;

use psa_formats::{ErrorKind, Format, Options, read, write_lp, write_mps, write_portable_lp, write_portable_mps};

/// Reads bytes as a format, or as whatever they look like, and checks the outcome.
pub fn exercise(bytes: &[u8], format: Option<Format>) {
    let document = match read(bytes, &Options::new().format(format)) {
        Ok(document) => document,
        Err(error) => return assert_printable(error),
    };
    document.warnings.iter().for_each(assert_printable);
    assert_eq!(document.models.len(), document.instances);
    let model = &document.models[0];
    for written in [write_mps(model), write_lp(model)] {
        match written {
            Ok(written) => {
                let again = read(written.text.as_bytes(), &Options::new()).expect("what is written can be read");
                assert_eq!(&again.models[0], model, "{}", written.text);
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::TooLarge),
        }
    }
    for written in [write_portable_mps(model), write_portable_lp(model)].into_iter().flatten() {
        read(written.text.as_bytes(), &Options::new()).expect("a portable file can be read");
    }
}

/// Panics on a message that could steer a terminal.
pub fn assert_printable(message: impl Display) {
    assert!(!message.to_string().contains(char::is_control));
}
