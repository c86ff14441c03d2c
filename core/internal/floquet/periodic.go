package floquet

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
	"saltus/core/internal/ode"
)

// Multiplier is one that may be too small for a float64.
type Multiplier struct {
	Growth
	// Turn is the multiplier divided by its size.
	Turn complex128
}

// MultiplierOf returns mu in that form.
func MultiplierOf(mu complex128) Multiplier {
	size := cmplx.Abs(mu)
	if size == 0 {
		return Multiplier{Growth{Log: math.Inf(-1)}, 1}
	}
	return Multiplier{Growth{Log: math.Log(size)}, complex(real(mu)/size, imag(mu)/size)}
}

// Value returns the multiplier, which underflows to 0.
func (m Multiplier) Value() complex128 {
	size := math.Exp(m.Log)
	if size == 0 {
		return 0
	}
	return complex(size*real(m.Turn), size*imag(m.Turn))
}

// Multipliers returns the eigenvalues of the fundamental matrix of a cycle's history, largest first.
// It is the periodic QR algorithm without shifts: a frame goes round the cycle until it comes back
// to itself, except within clusters of multipliers that are alike in size. Only the factors' parts
// for one cluster are ever multiplied.
func (h *History) Multipliers(effort Effort) (multipliers []Multiplier, err error) {
	for _, block := range h.Blocks {
		p, err := h.factorize(block, effort)
		if err != nil {
			return nil, err
		}
		own, err := p.multipliers()
		if err != nil {
			return nil, err
		}
		multipliers = append(multipliers, own...)
	}
	slices.SortStableFunc(multipliers, func(a, b Multiplier) int {
		return cmp.Or(cmp.Compare(b.Log, a.Log), cmp.Compare(imag(b.Turn), imag(a.Turn)))
	})
	return multipliers, nil
}

const (
	// A frame's first vectors have come back once they lean out of their old span by no more than
	// returned, or once they have twice outgrown the rest by more than the logarithm overwhelming.
	returned, overwhelming = 1e-9, 25
	// The logarithms within a cluster differ by at most widestCluster, unless mostLaps do not part them.
	widestCluster, mostLaps = 9, 64
)

// cluster is a run of the frame's vectors, with the product of the triangular factors among them.
type cluster struct {
	first, count int
	// columns × exp(log) is the product.
	columns [][]float64
	log     float64
}

func (p *product) multipliers() (multipliers []Multiplier, err error) {
	frame := NewFrame(p.order)
	var clusters []*cluster
	var growths []Growth
	var overlap *mat.Dense
	for lap, ends := 0, []int{p.order}; ; lap++ {
		clusters = newClusters(ends)
		growths, overlap = p.lap(frame, clusters)
		logs := logsOf(growths)
		found := clusterEnds(overlap, logs, lap)
		unfit := func(c *cluster) bool {
			own := logs[c.first:][:c.count]
			return !slices.Contains(found, c.first+c.count) || slices.Max(own)-slices.Min(own) > widestCluster
		}
		ends = found
		if lap == mostLaps || !slices.ContainsFunc(clusters, unfit) {
			break
		}
	}
	for _, c := range clusters {
		multipliers = append(multipliers, c.multipliers(overlap, growths[c.first:][:c.count])...)
	}
	for i, m := range multipliers {
		growths[i] = m.Growth
	}
	err = p.balance(growths)
	for i, g := range growths {
		multipliers[i].Growth = g
	}
	return multipliers, err
}

// lap takes the frame once round. The overlap has the new vectors, as columns, in terms of the old.
func (p *product) lap(frame *Frame, clusters []*cluster) (growths []Growth, overlap *mat.Dense) {
	var old [][]float64
	for _, vector := range frame.vectors {
		old = append(old, slices.Clone(vector))
	}
	growths = p.carry(frame, func() {
		for _, c := range clusters {
			c.multiply(frame)
		}
	})
	overlap = mat.NewDense(p.order, p.order, nil)
	for i := range old {
		for j, vector := range frame.vectors {
			overlap.Set(i, j, ode.Dot(old[i], vector))
		}
	}
	return growths, overlap
}

// clusterEnds lists the numbers of leading vectors whose span has come back to itself.
func clusterEnds(overlap *mat.Dense, logs []float64, lap int) (ends []int) {
	n := len(logs)
	for end := 1; end < n; end++ {
		lean := 0.0
		for row := end; row < n; row++ {
			lean = max(lean, floats.Norm(overlap.RawRowView(row)[:end], math.Inf(1)))
		}
		if lean <= returned || lap >= 2 && slices.Min(logs[:end])-slices.Max(logs[end:]) > overwhelming {
			ends = append(ends, end)
		}
	}
	return append(ends, n)
}

func newClusters(ends []int) (clusters []*cluster) {
	first := 0
	for _, end := range ends {
		c := &cluster{first: first, count: end - first}
		for j := range c.count {
			c.columns = append(c.columns, make([]float64, c.count))
			c.columns[j][j] = 1
		}
		clusters, first = append(clusters, c), end
	}
	return clusters
}

// multiply takes in the frame's last step.
func (c *cluster) multiply(frame *Frame) {
	largest := 0.0
	for j, column := range c.columns {
		for k, share := range column[:j+1] {
			column[k] = 0
			ode.SubtractScaled(column[:k+1], -share, frame.triangle[c.first+k][c.first:])
		}
		for _, entry := range column[:j+1] {
			largest = max(largest, math.Abs(entry))
		}
	}
	c.log += math.Log(largest)
	if largest > 0 {
		for _, column := range c.columns {
			floats.Scale(1/largest, column)
		}
	}
}

// multipliers returns the cluster's. If one of its vectors is not resolved, none of them is.
func (c *cluster) multipliers(overlap *mat.Dense, growths []Growth) (multipliers []Multiplier) {
	whole := mat.NewDense(c.count, c.count, nil)
	for i := range c.count {
		for j, column := range c.columns {
			whole.Set(i, j, ode.Dot(column, overlap.RawRowView(c.first + i)[c.first:]))
		}
	}
	for _, mu := range linear.Eigenvalues(whole) {
		m := MultiplierOf(mu)
		m.Log, m.Bound = m.Log+c.log, slices.ContainsFunc(growths, func(g Growth) bool { return g.Bound })
		multipliers = append(multipliers, m)
	}
	return multipliers
}
