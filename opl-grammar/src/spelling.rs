//! Finds the declared name that a misspelt one most likely means.

/// The index of the candidate nearest to `name`, if any is near enough to suggest.
pub(crate) fn nearest(name: &str, candidates: &[String]) -> Option<usize> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let name = letters(name);
    let distances = candidates.iter().map(|candidate| edit_distance(&name, &letters(candidate)));
    let (distance, index) = distances.zip(0..).min()?;
    (distance <= (name.len() / 3).max(1) && distance < name.len()).then_some(index)
}

/// The fewest insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best =
                (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
