//! Builds a model with exact decimals, and lists its three best solutions.

use psa_pilp::{Expression, Model, Number, Settings, Variable, solve};

/// Each project's name, its return, and its cost in millions.
const PROJECTS: [(&str, i64, &str); 5] =
    [("bridge", 90, "0.7"), ("clinic", 55, "0.4"), ("library", 38, "0.3"), ("park", 24, "0.2"), ("well", 14, "0.1")];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new("projects");
    let (mut returns, mut costs) = (Expression::default(), Expression::default());
    for (name, gain, cost) in PROJECTS {
        let funded = model.add_variable(Variable::binary(name));
        returns = returns + gain * funded;
        costs = costs + cost.parse::<Number>()? * funded;
    }
    model.maximize(returns)?;
    // In floating point 0.4 + 0.2 + 0.1 is over 0.7. Here it fits exactly.
    model.add_row(costs.at_most("0.7".parse::<Number>()?).named("budget"))?;

    let report = solve(&model, &Settings::new().best(3))?;
    for solution in &report.solutions {
        let funded = PROJECTS.iter().zip(solution.values()).filter(|(_, value)| **value == 1);
        let names: Vec<&str> = funded.map(|(project, _)| project.0).collect();
        println!("{}: {}", solution.objective(), names.join(", "));
    }
    assert_eq!(report.solutions.iter().map(|solution| solution.objective().clone()).collect::<Vec<_>>(), [93, 93, 90]);
    Ok(())
}
