//! Exact numbers to and from Python.

use dashu_int::IBig;
use psa_pilp::Number;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyList, PyType};

/// Below this size, a whole float is its own shortest decimal.
const WHOLE_FLOATS: f64 = (1u64 << 53) as f64;
/// Python limits the length of decimal integers, but not that of hexadecimal ones.
const RADIX: u32 = 16;

/// A number or an infinity.
pub enum Extended {
    MinusInfinity,
    Finite(Number),
    Infinity,
}

impl Extended {
    fn from_float(value: f64) -> PyResult<Extended> {
        if value.abs() < WHOLE_FLOATS && value.fract() == 0.0 {
            return Ok(Extended::Finite(Number::from(value as i64)));
        }
        match value {
            f64::INFINITY => Ok(Extended::Infinity),
            f64::NEG_INFINITY => Ok(Extended::MinusInfinity),
            _ => Number::from_f64(value).map(Extended::Finite).ok_or_else(not_finite),
        }
    }

    /// Reads a float, an int or a `Fraction`. Only a float is spelt as a decimal, which may have been rounded.
    pub fn from_python(value: &Bound<'_, PyAny>) -> PyResult<Extended> {
        if let Ok(float) = value.cast::<PyFloat>() {
            return Extended::from_float(float.value());
        }
        Ok(Extended::Finite(if value.is_instance_of::<PyInt>() {
            integer(value)?
        } else {
            (integer(&value.getattr("numerator")?)? / integer(&value.getattr("denominator")?)?).exact()
        }))
    }

    pub fn finite(self) -> PyResult<Number> {
        self.into_finite().ok_or_else(not_finite)
    }

    pub fn into_finite(self) -> Option<Number> {
        if let Extended::Finite(number) = self { Some(number) } else { None }
    }
}

fn not_finite() -> PyErr {
    PyValueError::new_err("expected a finite number")
}

fn integer(value: &Bound<'_, PyAny>) -> PyResult<Number> {
    if let Ok(small) = value.extract::<i64>() {
        return Ok(Number::from(small));
    }
    let digits: String = value.call_method1("__format__", ("x",))?.extract()?;
    let big = IBig::from_str_radix(&digits, RADIX).map_err(|error| PyValueError::new_err(error.to_string()))?;
    Ok(Number::from_integer(big))
}

/// Reads a list of numbers, or the bytes of an array after its kind: `i` for int64 and `f` for float64.
pub fn vector(packed: &Bound<'_, PyAny>) -> PyResult<Vec<Extended>> {
    if let Ok(list) = packed.cast::<PyList>() {
        return list.iter().map(|value| Extended::from_python(&value)).collect();
    }
    let (kind, bytes): (char, Bound<'_, PyBytes>) = packed.extract()?;
    let words = words(bytes.as_bytes());
    match kind {
        'i' => Ok(words.map(|word| Extended::Finite(Number::from(word as i64))).collect()),
        _ => words.map(|word| Extended::from_float(f64::from_bits(word))).collect(),
    }
}

/// The elements of an array of 64-bit values.
pub fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().map(|word| u64::from_ne_bytes(*word))
}

/// An int for a whole number, and otherwise a `Fraction`.
pub fn to_python<'py>(py: Python<'py>, number: &Number) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    if let Some(small) = number.to_i64() {
        Ok(PyInt::new(py, small).into_any())
    } else if number.is_integer() {
        py.get_type::<PyInt>().call1((format!("{:x}", number.to_integer()), RADIX))
    } else {
        let parts = (to_python(py, &number.numerator())?, to_python(py, &number.denominator())?);
        FRACTION.import(py, "fractions", "Fraction")?.call1(parts)
    }
}

/// [`to_python`] for each.
pub fn list<'py>(py: Python<'py>, numbers: &[Number]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    numbers.iter().map(|number| to_python(py, number)).collect()
}

/// [`to_python`], or `None`.
pub fn optional<'py>(py: Python<'py>, number: Option<&Number>) -> PyResult<Option<Bound<'py, PyAny>>> {
    number.map(|number| to_python(py, number)).transpose()
}
