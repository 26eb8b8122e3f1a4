//! Solution files.

use psa_formats::{ErrorKind, read_solution, write_solution};
use psa_model::{Model, Number, Variable};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::common::*;
use crate::round_trip::{awkward_name, awkward_number};

#[test]
fn a_solution_is_written_in_miplibs_form() {
    let ukp = model(UKP);
    let solution = ukp.check([0, 1, 1].map(Number::from).to_vec()).unwrap();
    assert_eq!(write_solution(&ukp, &solution).unwrap(), "=obj= 11\nx2 1\nx3 1\n");
}

#[test]
fn any_name_and_value_survive() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..1000 {
        let (mut model, names) = (Model::default(), [awkward_name(random), awkward_name(random)]);
        names.iter().for_each(|name| _ = model.add_variable(Variable::continuous(name).free().with_cost(1)));
        let solution = model.check(vec![number("-7/3"), awkward_number(random)]).unwrap();
        match write_solution(&model, &solution) {
            Ok(text) => {
                let file = read_solution(text.as_bytes(), &model).unwrap();
                assert_eq!(
                    (&file.values[..], file.objective.as_ref()),
                    (solution.values(), Some(solution.objective()))
                );
            }
            Err(error) => assert_eq!((error.kind(), &names[0]), (ErrorKind::Unsupported, &names[1])),
        }
    }
}

#[test]
fn the_files_of_other_solvers_are_read() {
    for (text, objective) in [
        ("\u{feff}=obj=\t11\r\n\r\nx3\t1.0\r\nx2 1e0\r\n", Some(11)),
        ("# Objective value = 11\nx1 0\nx2 1\nx3 1\n", None),
        (
            "solution status: optimal solution found\nobjective value:   11\nx2   1 \t(obj:3)\nx3   1 \t(obj:8)\n",
            Some(11),
        ),
    ] {
        let file = read_solution(text.as_bytes(), &model(UKP)).unwrap();
        assert_eq!((file.values, file.objective), ([0, 1, 1].map(Number::from).to_vec(), objective.map(Number::from)));
    }
}

#[test]
fn faults_get_their_line_and_cause() {
    for (text, message) in [
        ("x1 1\nx9 1", "line 2: expected a variable of the model, found `x9`"),
        ("x1 1\n\nx1 0", "line 3: `x1` has a value on line 1 already"),
        ("x1 one", "line 1: expected a value after the name, found `one`"),
        ("x1", "line 1: expected a value after the name, found the end of the line"),
        ("=obj= 1\n=obj= 2", "line 2: the objective is stated twice"),
        ("=infeas=", "line 1: the file says `=infeas=` and holds no point"),
    ] {
        assert_eq!(read_solution(text.as_bytes(), &model(UKP)).unwrap_err().to_string(), message);
    }
}
