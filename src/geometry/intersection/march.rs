//! Follows the intersection of two faces from one point, by predictor-corrector steps.

use super::chain::Chain;
use super::cubic::Cubic;
use super::face_pair::{CommonPoint, Contact, FacePair};

/// The cosine of the most that the tangent may turn in one step. A sharper turn is a jump to another
/// branch.
const MIN_TURN_COSINE: f64 = 0.9;

/// Where a cubic is compared with the true curve. Its middle would not do, since that is exact for
/// every circle.
const CHECKS: [f64; 2] = [0.3, 0.7];

const MAX_BORDER_ITERATIONS: usize = 64;

impl FacePair<'_> {
    /// Returns the branch through `seed`, as far as it stays on both faces.
    pub fn trace(&self, seed: CommonPoint) -> Chain {
        let ahead = self.march(seed);
        if ahead.is_closed {
            return ahead;
        }
        let mut whole = self.march(CommonPoint { tangent: -seed.tangent, ..seed }).reversed();
        if !whole.is_closed {
            whole.pieces.extend(ahead.pieces);
        }
        whole
    }

    pub fn contains(&self, point: &CommonPoint) -> bool {
        point.overshoot.length() <= self.tolerances.position
    }

    /// Follows the curve one way, until it leaves a face, returns to `start` or ends.
    fn march(&self, start: CommonPoint) -> Chain {
        let max_step = self.faces[0].max_step().min(self.faces[1].max_step());
        let (mut pieces, mut from, mut step) = (Vec::new(), start, max_step);
        while step > self.tolerances.position && !self.budget.is_exhausted() {
            let to_start = from.point.distance(start.point);
            if !pieces.is_empty() && to_start <= 1.25 * step && self.continues(&from, &start) {
                if let Some((piece, ..=1.0)) = self.fit(&from, &start) {
                    pieces.push(piece);
                    return Chain { pieces, is_closed: true };
                }
                step = step.min(to_start / 2.0);
            }
            let Some(next) = self.advance(&from, step) else {
                step /= 2.0;
                continue;
            };
            let is_last = !self.contains(&next);
            let Some(to) = (if is_last { self.border(&from, step, &next) } else { Some(next) })
            else {
                break;
            };
            let length = step.min(from.point.distance(to.point));
            let Some((piece, error)) = self.fit(&from, &to) else {
                step = length / 2.0;
                continue;
            };
            // The error grows as the fourth power of the length.
            let factor = (0.8 / error.sqrt().sqrt()).clamp(0.25, 2.0);
            step = (factor * length).min(max_step);
            if error <= 1.0 {
                pieces.push(piece);
                from = to;
                if is_last {
                    break;
                }
            }
        }
        Chain { pieces, is_closed: false }
    }

    /// Returns the point of the same branch that is about `step` ahead.
    fn advance(&self, from: &CommonPoint, step: f64) -> Option<CommonPoint> {
        let predicted = from.point + step * from.tangent;
        self.converge(predicted, from.tangent, step / 2.0).filter(|to| self.continues(from, to))
    }

    /// Whether a gentle arc can lead from one point and tangent to the other.
    fn continues(&self, from: &CommonPoint, to: &CommonPoint) -> bool {
        let chord = to.point - from.point;
        let (forward, slack) = (chord.dot(from.tangent), self.tolerances.position);
        from.tangent.dot(to.tangent) > MIN_TURN_COSINE
            && forward > slack / 4.0
            && forward > MIN_TURN_COSINE * chord.length() - slack
    }

    /// Returns the cubic between two points, and its error as a fraction of what is allowed. Returns
    /// `None` if it strays from the curve, or the curve leaves a face.
    fn fit(&self, from: &CommonPoint, to: &CommonPoint) -> Option<(Cubic, f64)> {
        let piece = Cubic::hermite([from.point, to.point], [from.tangent, to.tangent]);
        let (mut error, mut contacts) = (0.0_f64, vec![from.contact, to.contact]);
        for t in CHECKS {
            let (point, tangent) = (piece.point(t), piece.tangent(t));
            let found = self.converge(point, tangent, piece.chord_length() / 4.0);
            let found = found.filter(|it| self.contains(it))?;
            error = error.max((found.point - point).reject_from_normalized(tangent).length());
            contacts.push(found.contact);
        }
        // Two branches that come close enough count as one of tangency, which lies between them.
        let is_merging = contacts.iter().any(|&it| it != Contact::Tangent);
        let allowed = |&contact: &Contact| match contact {
            Contact::Tangent if is_merging => contact.uncertainty(self.tolerances),
            Contact::Osculating => contact.uncertainty(self.tolerances) / 4.0,
            _ => self.tolerances.accuracy,
        };
        let allowed = contacts.iter().map(allowed).fold(0.0, f64::max);
        Some((piece, error / allowed))
    }

    /// Returns the last point on both faces between `from` and `outside`, which is a `step` ahead.
    /// Returns `None` if that is `from` itself.
    ///
    /// The overshoot is zero on a face, so the secant method uses only points beyond the border.
    /// Bisection takes over where that fails.
    fn border(&self, from: &CommonPoint, step: f64, outside: &CommonPoint) -> Option<CommonPoint> {
        let resolution = 16.0 * self.tolerances.position;
        let (mut inside, mut low, mut high) = (None, 0.0, step);
        let mut beyond = (step, outside.overshoot.length());
        let mut estimate = Some(step - beyond.1).filter(|&it| it > -resolution);
        for _ in 0..MAX_BORDER_ITERATIONS {
            if high - low <= 1.5 * resolution {
                break;
            }
            let guess = estimate.take().map(|it| it.max(low + resolution)).filter(|&it| it < high);
            let trial = guess.unwrap_or(low.midpoint(high));
            match self.advance(from, trial) {
                Some(found) if self.contains(&found) => {
                    // Confirm an estimate by the next trial, just beyond it.
                    estimate = guess.filter(|&it| it > low + resolution);
                    (inside, low) = (Some(found), trial);
                }
                Some(found) => {
                    let overshoot = found.overshoot.length();
                    let root = trial - overshoot * (beyond.0 - trial) / (beyond.1 - overshoot);
                    estimate = Some(root).filter(|&it| it > low - resolution);
                    (beyond, high) = ((trial, overshoot), trial);
                }
                None => high = trial,
            }
        }
        inside
    }
}
