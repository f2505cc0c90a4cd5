//! The tree that the parser builds.

use std::ops::Range;

use super::function::Function;
use super::operand::Operator;
use super::probe::Probe;

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Range<usize>,
}

impl Node {
    /// Visits the span of each name in it.
    pub fn for_each_name(&self, visit: &mut impl FnMut(Range<usize>)) {
        match &self.kind {
            Kind::Number(_) => {}
            Kind::Name(span) => visit(span.clone()),
            Kind::Point(nodes) | Kind::Call(_, nodes) => {
                nodes.iter().for_each(|node| node.for_each_name(visit));
            }
            Kind::Coordinate(node, _) | Kind::Negation(node) | Kind::Probe(_, _, node) => {
                node.for_each_name(visit);
            }
            Kind::Chain(first, rest) => {
                first.for_each_name(visit);
                rest.iter().for_each(|(_, node)| node.for_each_name(visit));
            }
        }
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(f64),
    /// The name is the text of the span.
    Name(Range<usize>),
    Point(Vec<Node>),
    Coordinate(Box<Node>, usize),
    Negation(Box<Node>),
    /// Operators of equal precedence, applied from the left. As a list, a long sum is not deep.
    Chain(Box<Node>, Vec<(Operator, Node)>),
    Call(Function, Vec<Node>),
    /// A question, the span of the id of the curve that is asked, and the parameter.
    Probe(Probe, Range<usize>, Box<Node>),
}
