package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/chance"
	"saltus/core/internal/lab"
	"saltus/core/internal/ode"
	"saltus/core/internal/squares"
)

// valley is a group of unknowns with the directions in which they can move unseen.
type valley struct {
	members []int
	// along has those directions, and across the others. Both are relative changes of the members alone, and each
	// has a 1 where the others of its list have 0.
	along, across [][]float64
	nearly        bool
}

// valleys finds first those in which the misfit is level, and then, among the other unknowns, those along which the
// standard error is more than half of the values.
func (s *spread) valleys() []valley {
	const wide, involved, muchInvolved = 0.5, 1e-4, 0.15
	taken := slices.Clone(s.held)
	level := s.valleysOf(func(effect float64) bool { return effect <= s.Least }, involved, taken)
	shallow := s.valleysOf(func(effect float64) bool { return effect > s.Least && wide*effect < s.deviation }, muchInvolved, taken)
	for i := range shallow {
		shallow[i].nearly = true
	}
	return append(level, shallow...)
}

// valleysOf groups the unknowns that the flat axes link by more than least, and marks them as taken.
func (s *spread) valleysOf(isFlat func(effect float64) bool, least float64, taken []bool) (valleys []valley) {
	// link is the projection onto those axes.
	link := func(i, j int) (sum float64) {
		for k, axis := range s.Axes {
			if isFlat(s.Effects[k]) {
				sum += float64(axis[i] * axis[j])
			}
		}
		return sum
	}
	for first := range taken {
		if taken[first] || link(first, first) <= least*least {
			continue
		}
		v := valley{members: []int{first}}
		taken[first] = true
		for k := 0; k < len(v.members); k++ {
			for j := range taken {
				if i := v.members[k]; !taken[j] && link(j, j) > least*least && math.Abs(link(i, j)) > least*math.Sqrt(link(i, i)*link(j, j)) {
					v.members, taken[j] = append(v.members, j), true
				}
			}
		}
		slices.Sort(v.members)
		v.span(link)
		valleys = append(valleys, v)
	}
	return valleys
}

func (v *valley) span(link func(i, j int) float64) {
	trace := 0.0
	for a, i := range v.members {
		along, across := make([]float64, len(v.members)), make([]float64, len(v.members))
		for b, j := range v.members {
			along[b], across[b] = link(i, j), -link(i, j)
		}
		across[a]++
		v.along, v.across, trace = append(v.along, along), append(v.across, across), trace+along[a]
	}
	rank := max(int(math.Round(trace)), 1)
	v.along, v.across = reduced(v.along, rank), reduced(v.across, len(v.members)-rank)
}

// reduced returns a basis of rows of a known rank, by Gauss–Jordan elimination.
func reduced(rows [][]float64, rank int) [][]float64 {
	for k := range rank {
		row, column := k, 0
		for i := k; i < len(rows); i++ {
			for j, v := range rows[i] {
				// Among equals the first stays, whatever the rounding.
				if math.Abs(v) > 1.01*math.Abs(rows[row][column]) {
					row, column = i, j
				}
			}
		}
		rows[k], rows[row] = rows[row], rows[k]
		pivot := rows[k][column]
		for j := range rows[k] {
			rows[k][j] /= pivot
		}
		for i, other := range rows {
			for j, factor := 0, other[column]; i != k && j < len(other); j++ {
				other[j] -= float64(factor * rows[k][j])
			}
		}
	}
	return rows[:rank]
}

// form is a kind of combination: a product of powers, or a sum of multiples.
type form bool

const product, sum form = true, false

// combinations names what the data determine of a valley's members. First derivatives only suggest a product or a
// sum, so it is named only if the fit stays the same when the members move far with it held.
func (m *misfit) combinations(v valley, best *squares.Point, s *spread) ([]string, error) {
	for _, f := range [...]form{product, sum} {
		var formulas []string
		var rows [][]float64
		for _, across := range v.across {
			if whole := wholeMultiple(f.coefficients(across, v.members, best.X, s.Scales), v.nearly); whole != nil {
				formulas, rows = append(formulas, f.write(whole, m.namesOf(v.members))), append(rows, whole)
			}
		}
		if len(formulas) == 0 || len(formulas) < len(v.across) {
			continue
		}
		if level, err := m.staysLevel(f.moved(rows, v, best.X, s.Scales), best, s, v.nearly); level || err != nil {
			slices.Sort(formulas)
			return formulas, err
		}
	}
	return []string{}, nil
}

// unit is the change of an unknown that changes its term of the form, or that term's logarithm, by 1.
func (f form) unit(x float64) float64 {
	if f == product {
		return x
	}
	return 1
}

func (f form) coefficients(across []float64, members []int, x, scales []float64) (list []float64) {
	const none = 1e-4
	for a, j := range members {
		if list = append(list, 0); math.Abs(across[a]) > none {
			list[a] = across[a] / scales[j] * f.unit(x[j])
		}
	}
	return list
}

// wholeMultiple returns small whole numbers in the same ratios, the first of them positive, or nil.
func wholeMultiple(list []float64, roughly bool) []float64 {
	const largest = 4
	tolerance := map[bool]float64{false: 1e-3, true: 0.15}[roughly]
	top, first := max(slices.Max(list), -slices.Min(list)), slices.IndexFunc(list, func(v float64) bool { return v != 0 })
	for n := 1.0; first >= 0 && n <= largest && (n == 1 || !roughly); n++ {
		var whole []float64
		for _, v := range list {
			if v = float64(v * math.Copysign(n/top, list[first])); math.Abs(v-math.Round(v)) <= tolerance {
				whole = append(whole, math.Round(v))
			}
		}
		if len(whole) == len(list) {
			return whole
		}
	}
	return nil
}

// moved returns x after a long move along a valley that keeps the combinations in rows.
func (f form) moved(rows [][]float64, v valley, x, scales []float64) []float64 {
	const far = 0.3
	move := make([]float64, len(v.members))
	for k, along := range v.along {
		for a, j := range v.members {
			move[a] += far / float64(k+1) * along[a] * scales[j] / f.unit(x[j])
		}
	}
	// Kaczmarz's projections make up for the rounding of the coefficients.
	for range 50 {
		for _, row := range rows {
			share := ode.Dot(row, move) / ode.Dot(row, row)
			for a := range move {
				move[a] -= float64(share * row[a])
			}
		}
	}
	x = slices.Clone(x)
	for a, j := range v.members {
		if f == product && !lab.NotFinite(move[a]) {
			x[j] *= chance.Exp(move[a])
		} else {
			x[j] += move[a]
		}
	}
	return x
}

// staysLevel reports whether the fit at x is the best one, or nearly: within one standard error.
func (m *misfit) staysLevel(x []float64, best *squares.Point, s *spread, nearly bool) (bool, error) {
	const margin = 1000
	if slices.ContainsFunc(x, lab.NotFinite) {
		return false, nil
	}
	residuals, err := m.residuals(m.tracer, x)
	if residuals == nil {
		return false, err
	}
	for i, r := range best.Residuals {
		residuals[i] -= r
	}
	allowed := margin * s.Least
	if nearly {
		allowed = 2 * s.deviation
	}
	return math.Sqrt(ode.Dot(residuals, residuals)) <= allowed, nil
}

func (f form) write(whole []float64, names []string) string {
	var above, below []string
	for a, n := range whole {
		term := names[a]
		if size := math.Abs(n); size > 1 && f == product {
			term = fmt.Sprintf("%s^%v", term, size)
		} else if size > 1 {
			term = fmt.Sprintf("%v*%s", size, term)
		}
		if n > 0 {
			above = append(above, term)
		} else if n < 0 {
			below = append(below, term)
		}
	}
	if f == product {
		return strings.Join(append([]string{strings.Join(above, "*")}, below...), "/")
	}
	return strings.Join(append([]string{strings.Join(above, " + ")}, below...), " - ")
}

func (p *problem) namesOf(members []int) (names []string) {
	for _, j := range members {
		names = append(names, p.unknowns[j].Name)
	}
	return names
}
