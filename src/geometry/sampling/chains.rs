/// Joins `edges` between the nodes `0..nodes` into chains. No node may have more than two edges.
///
/// A closed chain repeats its first node at the end.
pub fn chains(edges: &[[usize; 2]], nodes: usize) -> Vec<Vec<usize>> {
    let mut neighbours: Vec<[Option<usize>; 2]> = vec![[None; 2]; nodes];
    for (from, to) in edges.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
        neighbours[from] = [Some(to), neighbours[from][0]];
    }
    // Walk the open chains first, starting from their ends. Only closed loops remain after that.
    let ends: Vec<usize> = (0..nodes).filter(|&node| neighbours[node][1].is_none()).collect();
    let mut chains = Vec::new();
    for start in ends.into_iter().chain(0..nodes) {
        let (mut chain, mut current) = (vec![start], start);
        while let Some(next) = neighbours[current].iter_mut().find_map(Option::take) {
            neighbours[next].iter_mut().find_map(|back| back.take_if(|node| *node == current));
            chain.push(next);
            current = next;
        }
        if chain.len() > 1 {
            chains.push(chain);
        }
    }
    chains
}
