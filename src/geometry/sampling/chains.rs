/// Joins `links` between numbered nodes into chains of nodes. No node may have more than two links.
///
/// A chain that closes repeats its first node.
pub fn chains(links: &[[usize; 2]], nodes: usize) -> Vec<Vec<usize>> {
    let mut neighbours: Vec<[Option<usize>; 2]> = vec![[None; 2]; nodes];
    for (from, to) in links.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
        neighbours[from] = [Some(to), neighbours[from][0]];
    }
    // Open chains are walked first, from an end. All that is left then is loops.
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
