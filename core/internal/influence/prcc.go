package influence

import (
	"context"
	"math"

	"saltus/core/internal/chance"
)

// Correlations tell how the rank of a value follows those of the inputs.
type Correlations struct {
	// Partial has each input's partial rank correlation coefficient.
	Partial []Estimate
	// Turns says of each that the value clearly both rises and falls with it, on average over the others.
	Turns []bool
	// Explained is the share of the variance of the ranks that is linear in those of the inputs.
	Explained float64
}

// groups is how many the jackknife leaves out in turn. Each costs a regression: samples × inputs² / 2 products.
const groups = 40

// FewestRanked is how many values PRCC needs.
func FewestRanked(inputs int) int { return 2*inputs + 10 }

// PRCC finds the partial rank correlation coefficients (Marino et al. 2008) among the points that have a value.
// Those must be at least FewestRanked, and not all equal.
//
// An interval is taken on Fisher's scale. It is the wider of the usual one, which assumes normal residuals, and the jackknife's.
func PRCC(ctx context.Context, points [][]float64, values []float64) (Correlations, error) {
	columns := columnsOf(points, values)
	inputs, count := len(columns)-1, len(columns[0].values)
	without, parts := make([][]float64, inputs), min(groups, count)
	for group := range parts {
		if err := ctx.Err(); err != nil {
			return Correlations{}, err
		}
		for j, r := range regress(columns, func(i int) bool { return i%parts != group }).partial {
			without[j] = append(without[j], fisher(r))
		}
	}
	all := regress(columns, func(int) bool { return true })
	c, residuals := Correlations{Explained: all.explained}, all.residuals()
	for j, r := range all.partial {
		margin := max(jackknife(without[j]), normalQuantile/math.Sqrt(float64(count-inputs-2)))
		c.Partial = append(c.Partial, Estimate{r, min(r, unfisher(fisher(r)-margin)), max(r, unfisher(fisher(r)+margin))})
		own := make([]float64, count)
		for place, i := range columns[j].order {
			own[place] = residuals[i] + float64(all.slopes[j]*all.ranks[j][i])
		}
		c.Turns = append(c.Turns, turns(own, 1/math.Sqrt(float64(count))))
	}
	return c, nil
}

// columnsOf has one for each input and then one of the values, without the gaps.
func columnsOf(points [][]float64, values []float64) (columns []column) {
	for j := range points[0] {
		var input []float64
		for i, point := range points {
			if !math.IsNaN(values[i]) {
				input = append(input, point[j])
			}
		}
		columns = append(columns, sortedColumn(input))
	}
	return append(columns, sortedColumn(Present(values)))
}

// regression is of the ranks in the last column on those in the others.
type regression struct {
	ranks           [][]float64
	slopes, partial []float64
	explained       float64
}

func regress(columns []column, kept func(i int) bool) (r regression) {
	// A share of the variance below this is rounding.
	const nothing = 1e-12
	last, m := len(columns)-1, blankPoints(len(columns), len(columns))
	for a, c := range columns {
		r.ranks = append(r.ranks, c.ranks(kept))
		for b := range a + 1 {
			m[a][b] = dot(r.ranks[a], r.ranks[b])
			m[b][a] = m[a][b]
		}
	}
	for j := range last {
		sweep(m, j)
	}
	left := max(m[last][last], 0)
	for j := range last {
		// own is what this input explains and no other does. If one explains all, the rest have 0 of 0.
		slope, partial := m[j][last], 0.0
		if own := slope * slope / m[j][j]; own > nothing {
			partial = math.Copysign(math.Sqrt(own/(own+left)), slope)
		}
		r.slopes, r.partial = append(r.slopes, slope), append(r.partial, partial)
	}
	r.explained = 1 - left
	return r
}

// sweep is a step of Gauss and Jordan's inversion in place (Goodnight 1979). After one for each input, their block
// of the correlations is inverted, the last column has the slopes, and the last corner the variance that is left.
func sweep(m [][]float64, k int) {
	pivot := m[k][k]
	m[k][k] = 1
	for j := range m[k] {
		m[k][j] /= pivot
	}
	for i, row := range m {
		if factor := row[k]; i != k {
			row[k] = 0
			for j := range row {
				row[j] -= float64(factor * m[k][j])
			}
		}
	}
}

func (r regression) residuals() []float64 {
	residuals := append([]float64(nil), r.ranks[len(r.slopes)]...)
	for j, slope := range r.slopes {
		for i, rank := range r.ranks[j] {
			residuals[i] -= float64(slope * rank)
		}
	}
	return residuals
}

// almostOne keeps a perfect correlation finite on Fisher's scale.
const almostOne = 1 - 1e-12

func fisher(r float64) float64 {
	r = min(max(r, -almostOne), almostOne)
	return chance.Log((1+r)/(1-r)) / 2
}

func unfisher(z float64) float64 {
	if !(math.Abs(z) < 20) {
		return math.Copysign(1, z)
	}
	return 1 - 2/(chance.Exp(2*z)+1)
}
