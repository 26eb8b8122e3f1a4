//! The answer as one line of JSON. Model values are strings, as in a solve's.

use psa_pilp::why::{Conflict, Side};
use psa_pilp::{Number, Solution, Var};
use serde_json::{Map, Value, json};

use super::Explanation;

fn exact(number: Option<&Number>) -> Value {
    number.map(ToString::to_string).into()
}

fn side_name(side: Side) -> &'static str {
    if side == Side::Lower { "lower" } else { "upper" }
}

impl Explanation<'_> {
    /// The line, with its end.
    pub fn json(&self) -> Vec<u8> {
        let (model, best) = (self.question.model, self.report.outcome.solution());
        let mut fields = vec![("name", json!(model.name()))];
        fields.push(("status", json!(if self.limit.is_some() { "limit" } else { self.report.outcome.status() })));
        fields.extend(self.limit.map(|reason| ("reason", json!(reason.name()))));
        fields.extend(best.map(|best| ("objective", exact(Some(best.objective())))));
        fields.extend(self.conflict.as_ref().map(|conflict| ("conflict", self.conflict_json(conflict))));
        fields.extend(self.ray.as_ref().map(|ray| {
            let (point, step) = (self.non_zeros(ray.point.values()), self.non_zeros(&ray.step));
            ("ray", json!({"point": point, "step": step, "change": exact(Some(&ray.change))}))
        }));
        if let (Some(var), Some(other), Some(best)) = (self.question.variable, &self.otherwise, best) {
            let mut answer = self.comparison(best, other.as_ref(), "cost");
            answer["name"] = json!(model.variables()[var.index()].name);
            (answer["from"], answer["to"]) = (exact(Some(&best[var])), exact(other.as_ref().map(|other| &other[var])));
            fields.push(("variable", answer));
        }
        if let (Some(row), Some(loosening), Some(best)) = (self.question.row, &self.loosening, best) {
            let (row, loosening) = (&model.rows()[row], loosening.as_ref());
            let mut answer = self.comparison(best, loosening.map(|it| &it.optimum), "gain");
            (answer["name"], answer["side"]) = (json!(row.name), json!(loosening.map(|it| side_name(it.side))));
            (answer["from"], answer["to"]) =
                (exact(loosening.and_then(|it| it.side.of(row))), exact(loosening.map(|it| &it.to)));
            answer["attained"] = json!(loosening.map(|it| it.is_attained));
            fields.push(("row", answer));
        }
        fields.extend((!self.report.notes.is_empty()).then(|| ("notes", json!(self.report.notes))));
        let fields: Vec<String> = fields.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
        format!("{{{}}}\n", fields.join(",")).into_bytes()
    }

    fn name(&self, var: Var) -> String {
        self.question.model.variables()[var.index()].name.clone()
    }

    fn non_zeros(&self, values: &[Number]) -> Map<String, Value> {
        let named = (0..).map(Var::at).zip(values).filter(|it| !it.1.is_zero());
        named.map(|(var, value)| (self.name(var), exact(Some(value)))).collect()
    }

    /// Another solution's objective, its distance from the optimum under the name `difference`, and what changes.
    fn comparison(&self, best: &Solution, other: Option<&Solution>, difference: &str) -> Value {
        let change =
            |other: &Solution, var: Var| (self.name(var), json!([exact(Some(&best[var])), exact(Some(&other[var]))]));
        let changes =
            other.map(|other| self.changed(other).into_iter().map(|var| change(other, var)).collect::<Map<_, _>>());
        let distance = other.map(|other| (other.objective() - best.objective()).abs());
        json!({"objective": exact(other.map(Solution::objective)), difference: exact(distance.as_ref()), "changes": changes})
    }

    fn conflict_json(&self, conflict: &Conflict) -> Value {
        let model = self.question.model;
        let rows = conflict.rows.iter().map(|&i| &model.rows()[i].name);
        let rows: Vec<_> = rows.chain(conflict.conditions.iter().map(|&i| &model.conditions()[i].name)).collect();
        let bound = |&(var, side): &(Var, Side)| {
            let value = super::words::bound(&model.variables()[var.index()], side);
            json!({"variable": self.name(var), "side": side_name(side), "value": exact(value)})
        };
        let repair = conflict.repair.as_ref().map(|repair| {
            let row = &model.rows()[repair.row];
            let (from, to) = (exact(repair.side.of(row)), exact(Some(&repair.to)));
            json!({"row": row.name, "side": side_name(repair.side), "from": from, "to": to, "mends_model": repair.mends_model})
        });
        json!({
            "rows": rows,
            "irreducible": conflict.irreducible,
            "bounds": conflict.bounds.iter().map(bound).collect::<Vec<_>>(),
            "integrality": conflict.needs_integrality,
            "repair": repair,
        })
    }
}
