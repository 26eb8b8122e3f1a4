//! Shows the method on the paper's example: the values that each level leaves to each variable.

use psa_pilp::study::{self, Range, Reach};
use psa_pilp::{Model, Settings, Variable};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new("ukp");
    let names = ["x1", "x2", "x3"];
    let all @ [x1, x2, x3] = names.map(|name| model.add_variable(Variable::integer(name)));
    model.maximize(9 * x1 + 3 * x2 + 8 * x3)?;
    model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12))?;

    for level in [13, 12, 11] {
        let ranges = study::ranges(&model, &all, &level.into(), Reach::Exactly, &Settings::new())?;
        println!("level {level}");
        for (name, range) in names.iter().zip(&ranges) {
            match range {
                Range::Empty => println!("  {name} has no value, so no solution is worth {level}"),
                Range::Single(value) => println!("  {name} must be {value}"),
                Range::Open(Some(lower), Some(upper)) => println!("  {name} is active, from {lower} to {upper}"),
                Range::Open(..) => println!("  {name} is active, and unbounded"),
            }
        }
        assert_eq!(ranges.contains(&Range::Empty), level == 13);
    }
    Ok(())
}
