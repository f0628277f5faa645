use super::*;
use crate::problem::samples::seeded;
use proptest::prelude::*;
use std::collections::BTreeMap;

const SCHEMES: [Scheme; 4] = [Scheme::Qubits, Scheme::Differences, Scheme::LineReturning, Scheme::LineReversing];

/// Each term's coefficient is its mask.
fn list(qubits: usize, masks: impl IntoIterator<Item = u32>) -> Arc<Terms> {
    Arc::new(Terms::of_masks(qubits, masks))
}

fn dense(qubits: usize, weights: &[u32]) -> Arc<Terms> {
    list(qubits, (0..1_u32 << qubits).filter(|mask| weights.contains(&mask.count_ones())))
}

fn network(terms: &Arc<Terms>, topology: Topology) -> ParityNetwork {
    ParityNetwork::new(terms, topology, Monitor::NONE).unwrap()
}

/// Follows each wire's parity through three layers, and returns the CNOTs of one.
fn follow(network: &ParityNetwork, terms: &Terms, topology: Topology) -> u64 {
    let own = |layers| -> Vec<u32> { network.qubits_after(layers).iter().map(|qubit| 1 << qubit).collect() };
    let wanted: BTreeMap<u32, usize> = terms.by_weight().skip(1).flatten().map(|&mask| (mask as u32, 1)).collect();
    let (mut parities, mut counts) = (own(0), Vec::new());
    assert!(topology == Topology::Line || parities.is_sorted());
    for index in 0..3 {
        let (mut layer, mut turned, mut cnots) = (network.layer(index), BTreeMap::new(), 0);
        let mut apply = |gate| match gate {
            Gate::Cnot { control, target } => {
                assert!(control != target && (topology == Topology::All || usize::abs_diff(control, target) == 1));
                parities[target] ^= parities[control];
                cnots += 1;
            }
            Gate::Rotation { wire, coefficient } => {
                assert_eq!(f64::from(parities[wire]), coefficient);
                *turned.entry(parities[wire]).or_insert(0) += 1;
            }
        };
        while layer.advance(&mut apply) {}
        assert_eq!((&turned, &parities), (&wanted, &own(index + 1)));
        counts.push(cnots);
    }
    assert_eq!(counts, [counts[0]; 3]);
    counts[0]
}

fn lists() -> impl Strategy<Value = Arc<Terms>> {
    let masks = prop::collection::vec((any::<[u32; 3]>(), 1..=3_usize), 0..60);
    (1..=14_usize, masks).prop_map(|(qubits, masks)| {
        list(qubits, masks.iter().map(|(words, used)| words[..*used].iter().fold((1 << qubits) - 1, |a, b| a & b)))
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_term_is_turned_once_by_the_counted_gates(terms in lists()) {
        for topology in [Topology::All, Topology::Line] {
            let network = network(&terms, topology);
            prop_assert_eq!(follow(&network, &terms, topology), network.cnots);
        }
        let ladders: usize = terms.by_weight().skip(1).enumerate().map(|(rungs, block)| 2 * rungs * block.len()).sum();
        prop_assert!(network(&terms, Topology::All).cnots <= ladders as u64);
    }

    #[test]
    fn each_scheme_is_right_in_any_order(terms in lists(), keys in any::<[u8; 14]>()) {
        let mut order = Vec::from_iter(0..terms.qubits());
        order.sort_by_key(|&qubit| keys[qubit]);
        let groups = Arc::new(Groups::new(terms.clone(), order));
        for (scheme, topology) in SCHEMES.into_iter().zip([Topology::All, Topology::All, Topology::Line, Topology::Line]) {
            let tours: u64 = (1..terms.qubits()).map(|place| tour::shortest(&groups.at(place), scheme).cnots).sum();
            let network = ParityNetwork { groups: groups.clone(), scheme, rounds: None, cnots: tours + scheme.fixed_cnots(terms.qubits()) };
            prop_assert_eq!(follow(&network, &terms, topology), network.cnots);
        }
    }
}

#[test]
fn dense_lists_take_about_one_cnot_a_term() {
    assert_eq!(network(&dense(12, &[2]), Topology::All).cnots, 66 + 11);
    for weights in [&[2][..], &[4], &[2, 4], &[1, 2, 3, 4]] {
        let terms = dense(24, weights);
        let cnots = follow(&network(&terms, Topology::All), &terms, Topology::All);
        assert!(cnots as f64 <= 1.5 * terms.count() as f64, "{weights:?}: {cnots}");
    }
}

#[test]
fn a_dense_qubo_on_a_line_takes_n_squared_cnots_at_a_linear_depth() {
    for n in [6, 12, 24] {
        let size = network(&dense(n, &[1, 2]), Topology::Line).size(Monitor::NONE).unwrap();
        assert!(size.cnots <= (n * n) as u64 && size.depth <= 5 * n as u64, "{n}: {size:?}");
    }
}

#[test]
fn a_shuffled_chain_is_laid_along_the_line() {
    let chain = list(23, (0..22).map(|k| 1 << (7 * k % 23) | 1 << (7 * (k + 1) % 23)));
    assert_eq!(network(&chain, Topology::Line).size(Monitor::NONE).unwrap(), CircuitSize { cnots: 2 * 22, depth: 4 });
    follow(&network(&chain, Topology::Line), &chain, Topology::Line);
}

#[test]
fn a_sparse_qubo_has_a_depth_that_follows_its_largest_degree() {
    for (steps, colours) in [([1, 7, 15], 5), ([4, 9, 15], 7)] {
        // In the first graph every step is odd, so it is bipartite. Each has the degree 5.
        let graph = list(30, (0..30).flat_map(|k| steps.map(|step| 1 << (11 * k % 30) | 1 << (11 * (k + step) % 30))));
        let network = network(&graph, Topology::All);
        assert_eq!(follow(&network, &graph, Topology::All), network.cnots);
        assert!(network.size(Monitor::NONE).unwrap().depth <= 2 * colours);
    }
}

#[test]
fn a_list_without_products_has_no_cnots() {
    for terms in [list(5, []), list(5, [0, 1, 8])] {
        for topology in [Topology::All, Topology::Line] {
            assert_eq!(follow(&network(&terms, topology), &terms, topology), 0);
        }
    }
}
