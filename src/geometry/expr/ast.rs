//! The abstract syntax tree of an expression.

use std::ops::Range;

use super::builtin::Builtin;
use super::curve_query::CurveQuery;
use super::operand::Operator;

#[derive(Clone, Debug)]
pub struct ExprNode {
    pub kind: ExprKind,
    /// The node's byte range in the expression's text.
    pub span: Range<usize>,
}

impl ExprNode {
    /// Calls `visit` with the byte range of each variable or constant name in this subtree.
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
            ExprKind::Intersect(_, index) => index.iter().for_each(|it| it.for_each_name(visit)),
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
    /// A variable, parameter or constant, given by its byte range in the text.
    Name(Range<usize>),
    Point(Vec<ExprNode>),
    /// `point.x`, `point.y` or `point.z`, with the axis as 0, 1 or 2.
    Coordinate(Box<ExprNode>, usize),
    Negation(Box<ExprNode>),
    /// Operators of equal precedence, applied left to right. Storing them as a list keeps the tree
    /// shallow for a long sum.
    Chain(Box<ExprNode>, Vec<(Operator, ExprNode)>),
    Call(Builtin, Vec<ExprNode>),
    /// A call such as `point(id, t)`: the query, the byte range of the curve's id, and the
    /// parameter.
    CurveQuery(CurveQuery, Range<usize>, Box<ExprNode>),
    /// A call of `intersect`: the byte ranges of the two ids, and which of their points to take.
    Intersect([Range<usize>; 2], Option<Box<ExprNode>>),
}
