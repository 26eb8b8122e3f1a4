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
fn each_solvers_layout_is_recognised() {
    let glpk = "Problem:\nRows: 1\nColumns: 3 (3 integer)\nStatus: INTEGER OPTIMAL\nObjective:  z = 11 (MAXimum)\n\n\
        No. Row name Activity\n---\n1 weight 12 12\n\nNo. Column name Activity\n---\n1 x1 * 0 0\n2 x2\n B 1 0\n3 x3 1 0\n";
    let highs = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 11\nObjective_bound 11\n";
    for (text, solver) in [
        ("Optimal - objective value 11.00000000\n 1 x2 1 -3\n**  2 x3 1 -8\n".to_owned(), "CBC"),
        ("Stopped on time - objective value 11\n 0 weight 12 0\n 0 x1 0 9\n 1 x2 1 3\n 2 x3 1 8\n".to_owned(), "CBC"),
        (format!("{highs}# Columns 3\nx1 0\nx2 1\nx3 1\n# Rows 1\nweight 12\n\n# Dual solution values\nNone"), "HiGHS"),
        (format!("{highs}# Columns -2 sparse\nx2 1 1\nx3 1 2\n"), "HiGHS"),
        (
            "Columns\nIndex Status Lower Upper Primal Dual Type Name\n0 0 inf -0 Integer x1\n1 BS 0 inf 1 -0 x2\n\
             2 -inf inf 1 Integer x3\nRows\n0 -inf 12 12 weight\nModel status: Optimal\nObjective value: 11"
                .to_owned(),
            "HiGHS",
        ),
        (glpk.to_owned(), "GLPK"),
        ("c Problem:\ns mip 1 3 o 11\ni 1 12\nj 1 0\nj 2 1\nj 3 1\ne o f\n".to_owned(), "GLPK"),
        ("s bas 1 3 f f 11\ni 1 u 12 1\nj 1 l 0 5\nj 2 b 1 0\nj 3 b 1 0\ne o f\n".to_owned(), "GLPK"),
        ("objective value: 11\nx2 1 (obj:3)\nx3 1 (obj:8)".to_owned(), "SCIP"),
    ] {
        let file = read_solution(text.as_bytes(), &model(UKP)).unwrap();
        assert_eq!((file.values, file.objective), ([0, 1, 1].map(Number::from).to_vec(), Some(11.into())), "{text}");
        assert_eq!(file.origin.unwrap().solver, solver);
    }
    let origin = |text: &str| read_solution(text.as_bytes(), &model(UKP)).unwrap().origin.map(|origin| origin.solver);
    assert_eq!(origin("# Objective value = 9\nx1 1"), Some("Gurobi"));
    assert_eq!([origin("x1 1"), origin("=obj= 9\nx1 1")], [None, None]);
}

#[test]
fn a_variable_may_go_by_the_stand_in_that_a_written_file_gave_it() {
    let model = model("max\n e1 + x[1,2] + 5\nend");
    let file = read_solution(&b"_e1 3\nx_1_2_ 4\npsa_constant 1"[..], &model).unwrap();
    assert_eq!(file.values, [3, 4].map(Number::from));
}

#[test]
fn faults_get_their_line_and_cause() {
    for (text, message) in [
        ("x1 1\nx9 1", "line 2: expected a variable of the model, found `x9`"),
        ("x1 1\n\nx1 0", "line 3: `x1` has a value on line 1 already"),
        ("x1 one", "line 1: expected a value after the name, found `one`"),
        ("x1", "line 1: expected a value after the name, found the end of the line"),
        ("=obj= 1\n=obj= 2", "line 2: the objective is stated twice"),
        ("Infeasible - objective value 0\n0 x1 1 0", "line 1: the file says `Infeasible` and holds no point"),
        ("Model status\nInfeasible\n# Primal solution values\nNone", "line 4: the file says `None` and holds no point"),
        ("Problem:\nStatus: INTEGER EMPTY", "line 2: the file says `INTEGER EMPTY` and holds no point"),
        ("s mip 1 4 o 11", "line 1: the file has `4` columns, but the model has 3"),
        ("s mip 1 3 o 9\nj 1 1", "line 2: expected `e o f`, found the end of the file (is the file cut off?)"),
        ("=infeas=", "line 1: the file says `=infeas=` and holds no point"),
    ] {
        assert_eq!(read_solution(text.as_bytes(), &model(UKP)).unwrap_err().to_string(), message);
    }
}
