//! Column generation on the simplex crate alone: how few rolls, in the LP's terms, can be cut into these orders?
//!
//! Each solve starts from the last one's basis, and its duals price the next cutting pattern.

use psa_simplex::Problem;

const ROLL: usize = 100;
/// Each width, and how many pieces of it are ordered.
const ORDERS: [(usize, f64); 4] = [(45, 97.0), (36, 610.0), (31, 395.0), (14, 211.0)];

/// The pieces of each width that fit a roll and are worth the most at these prices, and that worth.
fn best_pattern(prices: &[f64]) -> (f64, [f64; ORDERS.len()]) {
    let mut best = vec![(0.0, [0.0; ORDERS.len()]); ROLL + 1];
    for length in 1..=ROLL {
        for (order, &(width, _)) in ORDERS.iter().enumerate().filter(|(_, order)| order.0 <= length) {
            let (worth, mut pieces) = best[length - width];
            pieces[order] += 1.0;
            if worth + prices[order] > best[length].0 {
                best[length] = (worth + prices[order], pieces);
            }
        }
    }
    best[ROLL]
}

fn main() -> Result<(), psa_simplex::Error> {
    let (mut lp, mut rows) = (Problem::minimize(), Vec::new());
    for (width, ordered) in ORDERS {
        let rolls_of_one_width = lp.add_variable(1.0, 0.0..)?;
        rows.push(lp.add_row((ROLL / width) as f64 * rolls_of_one_width, ordered..)?);
    }
    let rolls = loop {
        let optimum = lp.solve()?.optimal().expect("every order can be met");
        let prices = rows.iter().map(|&row| optimum.dual(row)).collect::<Result<Vec<_>, _>>()?;
        let (worth, pieces) = best_pattern(&prices);
        if worth < 1.0 + 1e-9 {
            break optimum.objective();
        }
        println!("{:.2} rolls; adding the pattern {pieces:?}", optimum.objective());
        lp.add_column(1.0, 0.0.., rows.iter().copied().zip(pieces))?;
    };
    println!("{rolls:.2} rolls, and no pattern would save any");
    assert!((rolls - 452.25).abs() < 1e-6);
    Ok(())
}
