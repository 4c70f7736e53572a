//! Tables are written as runs of equal cells, which keeps them short and quick to compile.

/// Spreads out pairs of a count and a cell.
pub(super) fn unpack(runs: &[u32]) -> Vec<u32> {
    let mut cells = Vec::new();
    for run in runs.chunks(2) {
        cells.resize(cells.len() + run[0] as usize, run[1]);
    }
    cells
}
