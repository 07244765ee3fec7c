//! Keeps points on a line in order and apart, and moves them least: isotonic regression, by pooling adjacent violators.

/// Moves `xs` so that each is `pitch` beyond the last and all are within `range`, which must be long enough.
pub fn keep_apart(xs: &mut [f64], weights: &[f64], pitch: f64, [least, most]: [f64; 2]) {
    // Runs of points that touch: how many, their weight, and where the first point of all would be in line with them.
    let mut pools: Vec<(usize, f64, f64)> = Vec::with_capacity(xs.len());
    for (place, (x, &weight)) in xs.iter().zip(weights).enumerate() {
        let mut pool = (1, weight, x - pitch * place as f64);
        while let Some((count, weight, start)) = pools.pop_if(|before| before.2 > pool.2) {
            pool = (count + pool.0, weight + pool.1, start + (pool.2 - start) * pool.1 / (weight + pool.1));
        }
        pools.push(pool);
    }
    let last_start = most - pitch * xs.len().saturating_sub(1) as f64;
    let starts =
        pools.into_iter().flat_map(|(count, _, start)| std::iter::repeat_n(start.min(last_start).max(least), count));
    for (place, (x, start)) in xs.iter_mut().zip(starts).enumerate() {
        *x = start + pitch * place as f64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_points_part_evenly_and_stay_in_range() {
        let mut xs = [0.0, 0.0, 50.0, 99.0, 100.0];
        keep_apart(&mut xs, &[1.0; 5], 10.0, [-20.0, 100.0]);
        assert_eq!(xs, [-5.0, 5.0, 50.0, 90.0, 100.0]);
    }
}
