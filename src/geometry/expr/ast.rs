//! The tree that the parser builds.

use std::ops::Range;

use super::builtin::Builtin;
use super::curve_query::CurveQuery;
use super::operand::Operator;

#[derive(Clone, Debug)]
pub struct ExprNode {
    pub kind: ExprKind,
    pub span: Range<usize>,
}

impl ExprNode {
    /// Visits the span of each name in it.
    pub fn for_each_name(&self, visit: &mut impl FnMut(Range<usize>)) {
        match &self.kind {
            ExprKind::Number(_) => {}
            ExprKind::Name(span) => visit(span.clone()),
            ExprKind::Point(nodes) | ExprKind::Call(_, nodes) => {
                nodes.iter().for_each(|node| node.for_each_name(visit));
            }
            ExprKind::Coordinate(node, _)
            | ExprKind::Negation(node)
            | ExprKind::CurveQuery(_, _, node) => {
                node.for_each_name(visit);
            }
            ExprKind::Chain(first, rest) => {
                first.for_each_name(visit);
                rest.iter().for_each(|(_, node)| node.for_each_name(visit));
            }
        }
    }
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(f64),
    /// The name is the text of the span.
    Name(Range<usize>),
    Point(Vec<ExprNode>),
    Coordinate(Box<ExprNode>, usize),
    Negation(Box<ExprNode>),
    /// Operators of equal precedence, applied from the left. As a list, a long sum is not deep.
    Chain(Box<ExprNode>, Vec<(Operator, ExprNode)>),
    Call(Builtin, Vec<ExprNode>),
    /// A question, the span of the id of the curve that is asked, and the parameter.
    CurveQuery(CurveQuery, Range<usize>, Box<ExprNode>),
}
