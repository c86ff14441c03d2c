package seek

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/chance"
)

// barrier is the problem of one step: the least of a quadratic in a box, where other quadratics are at most 0. Those
// are elastic (Gould, Orban and Toint 2003), so that the step lessens their excess if they cannot be met.
type barrier struct {
	goal      quadratic
	limits    []quadratic
	low, high []float64
	// weight is that of the logarithms, and falls to nothing. price is that of an excess, and rises meanwhile, since a
	// narrow curved valley would take many steps. All functions vary by about 1 in the box.
	weight, price float64
}

// step returns the point within a radius of x that is best by the models.
func (s *Search) step(x []float64, models []quadratic, radius float64) []float64 {
	scaled := func(q quadratic, sign float64) quadratic {
		by := sign / cmp.Or(q.variation(radius), 1)
		q = quadratic{q.value * by, slices.Clone(q.gradient), slices.Clone(q.hessian)}
		for i := range q.gradient {
			q.gradient[i] *= by * radius
		}
		for i := range q.hessian {
			q.hessian[i] *= by * radius * radius
		}
		return q
	}
	b := barrier{goal: scaled(models[0], 1)}
	b.goal.value = 0
	for i, q := range models[1:] {
		reach := q.variation(radius)
		if reach == 0 || !s.Equations[i] && q.value < -reach {
			continue
		}
		// An excess beyond reach pulls no harder for being larger.
		q.value = min(max(q.value, -2*reach), 2*reach)
		if b.limits = append(b.limits, scaled(q, 1)); s.Equations[i] {
			b.limits = append(b.limits, scaled(q, -1))
		}
	}
	for _, v := range x {
		b.low, b.high = append(b.low, max(-1, -v/radius)), append(b.high, min(1, (1-v)/radius))
	}
	next := b.solve()
	for i, v := range next {
		const onBound = 1e-10
		if next[i] = x[i] + radius*v; next[i] < onBound*radius {
			next[i] = 0
		} else if next[i] > 1-onBound*radius {
			next[i] = 1
		}
	}
	return next
}

// solve follows the central path by Newton's method.
func (b *barrier) solve() []float64 {
	const mostSteps, highestPrice = 15, 1e3
	x := make([]float64, len(b.low))
	for i := range x {
		x[i] = min(max(0, 0.9*b.low[i]+0.1*b.high[i]), 0.1*b.low[i]+0.9*b.high[i])
	}
	for b.weight = 0.1; b.weight > 1e-14; b.weight /= 10 {
		b.price = min(max(4*b.price, 0.5), highestPrice)
		for range mostSteps {
			next := b.descend(x)
			if next == nil {
				break
			}
			x = next
		}
	}
	return x
}

// descend takes one damped step, or returns nil if none is worth taking.
func (b *barrier) descend(x []float64) []float64 {
	here := b.expand(x)
	direction := downhill(here)
	gain := 0.0
	for i, d := range direction {
		gain -= d * here.gradient[i]
	}
	next := slices.Clone(x)
	for share := 1.0; gain > max(0.01*b.weight, 1e-15) && share > 1e-7; share /= 2 {
		for i, d := range direction {
			next[i] = x[i] + share*d
		}
		if b.value(next) < here.value {
			return next
		}
	}
	return nil
}

// value is the barrier function, which is infinite outside the box.
func (b *barrier) value(x []float64) float64 {
	sum, room := b.goal.at(x), 1.0
	for i, v := range x {
		if !(v > b.low[i] && v < b.high[i]) {
			return math.Inf(1)
		}
		room *= (v - b.low[i]) * (b.high[i] - v)
	}
	for i := range b.limits {
		allowance, slack := b.allow(b.limits[i].at(x))
		sum += b.price*allowance - b.weight*chance.Log(allowance*slack)
	}
	return sum - b.weight*chance.Log(room)
}

// allow returns the best allowance for an excess, and the slack that it leaves, without cancellation.
func (b *barrier) allow(excess float64) (allowance, slack float64) {
	w, cost := b.weight, b.price*math.Abs(excess)
	large := cost + math.Sqrt(cost*cost+4*w*w)
	allowance, slack = (large+2*w)/(2*b.price), (4*w*w/large+2*w)/(2*b.price)
	if excess < 0 {
		return slack, allowance
	}
	return allowance, slack
}

// expand returns the barrier function about a point in the box.
func (b *barrier) expand(x []float64) quadratic {
	n, w := len(x), b.weight
	sum := quadratic{b.value(x), b.goal.slope(x), slices.Clone(b.goal.hessian)}
	for i, v := range x {
		below, above := v-b.low[i], b.high[i]-v
		sum.gradient[i] += w/above - w/below
		sum.hessian[i*n+i] += w/(above*above) + w/(below*below)
	}
	for _, limit := range b.limits {
		allowance, slack := b.allow(limit.at(x))
		gradient, pull, stiffness := limit.slope(x), w/slack, w/(allowance*allowance+slack*slack)
		for i := range n {
			sum.gradient[i] += pull * gradient[i]
			for j := range n {
				sum.hessian[i*n+j] += pull*limit.hessian[i*n+j] + stiffness*gradient[i]*gradient[j]
			}
		}
	}
	return sum
}

// downhill is Newton's direction, with as much added to the Hessian's diagonal as makes it definite.
func downhill(q quadratic) []float64 {
	for shift := 0.0; shift < 1e30; shift = max(30*shift, 1e-6) {
		if direction := eliminate(q, shift); direction != nil {
			return direction
		}
	}
	return nil
}

// eliminate solves for Newton's direction without pivoting, or returns nil at a pivot that is not positive.
func eliminate(q quadratic, shift float64) []float64 {
	n, a, x := len(q.gradient), slices.Clone(q.hessian), slices.Clone(q.gradient)
	for k := range n {
		if a[k*n+k] += shift; !(a[k*n+k] > 0) {
			return nil
		}
		for i := k + 1; i < n; i++ {
			factor := a[i*n+k] / a[k*n+k]
			for j := k; j < n; j++ {
				a[i*n+j] -= factor * a[k*n+j]
			}
			x[i] -= factor * x[k]
		}
	}
	for k := n - 1; k >= 0; k-- {
		for j := k + 1; j < n; j++ {
			x[k] += a[k*n+j] * x[j]
		}
		x[k] /= -a[k*n+k]
	}
	return x
}
