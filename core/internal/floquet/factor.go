package floquet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/ode"
)

// History is the linearized motion along a trajectory.
type History struct {
	// Units has a typical size for each variable.
	Units []float64
	// Blocks divides the variables into groups, of which no two act on each other both ways.
	Blocks [][]int
	Pieces []Piece
	// Cancelled, if set, is asked now and then.
	Cancelled func() error
}

// Piece is a jump, or else a step of the flow. Matrices are given row after row.
type Piece struct {
	Jump []float64
	// A step lasts Span, and has Jacobians at ode.RadauNodes.
	Span      float64
	Jacobians [ode.RadauStages][]float64
}

// Effort bounds the work on one block: the number of its factors times the cube of its order.
// A unit takes up to 0.2 µs.
type Effort float64

// factorsPerLook is the number between looks at Cancelled.
const factorsPerLook = 256

// product is one block of a history, as factors.
type product struct {
	order   int
	factors []factor
	// volume is the logarithm of the size of its determinant, by Liouville's formula.
	volume float64
}

type factor struct {
	matrix []float64
	jump   bool
	// blurred is the number of directions that are too fast for it.
	blurred int
}

// part returns the history of a block alone, in its units.
func (h *History) part(block []int) []Piece {
	cut := func(matrix []float64) []float64 {
		if matrix == nil {
			return nil
		}
		part := make([]float64, 0, len(block)*len(block))
		for _, i := range block {
			for _, j := range block {
				part = append(part, matrix[i*len(h.Units)+j]*(h.Units[j]/h.Units[i]))
			}
		}
		return part
	}
	pieces := make([]Piece, len(h.Pieces))
	for i, piece := range h.Pieces {
		pieces[i] = Piece{Jump: cut(piece.Jump), Span: piece.Span}
		for k, jacobian := range piece.Jacobians {
			pieces[i].Jacobians[k] = cut(jacobian)
		}
	}
	return pieces
}

// factorize cuts a block's history into factors. It fails if it is cancelled.
func (h *History) factorize(block []int, effort Effort) (*product, error) {
	n, pieces := len(block), h.part(block)
	if n == 1 {
		return lone(pieces), nil
	}
	p, paces := &product{order: n}, make([]pace, len(pieces))
	for i := range pieces {
		p.volume += pieces[i].volume(n)
		paces[i] = pieces[i].pace(n)
	}
	partsOf := plan(paces, float64(effort)/float64(n*n*n), p.volume)
	var propagator ode.Propagator
	var jacobians [ode.RadauStages][]float64
	for i := range pieces {
		piece := &pieces[i]
		if piece.Jump != nil {
			p.factors = append(p.factors, jumpFactors(n, piece.Jump)...)
			continue
		}
		parts := partsOf(paces[i])
		blurred := paces[i].beyond(parts)
		for k := range int(parts) {
			if len(p.factors)%factorsPerLook == 0 && h.Cancelled != nil && h.Cancelled() != nil {
				return nil, h.Cancelled()
			}
			for stage, node := range ode.RadauNodes {
				jacobians[stage] = piece.jacobianAt((float64(k)+node)/parts, jacobians[stage])
			}
			f := factor{matrix: make([]float64, n*n), blurred: blurred}
			propagator.Step(n, piece.Span/parts, &jacobians, f.matrix)
			p.factors = append(p.factors, f)
		}
	}
	return p, nil
}

// mildBits is the most by which one factor scales a row, as a power of two.
const mildBits = 10

// jumpFactors cuts a jump into one with rows of like size, and mild scalings. A frame that was
// stretched by the whole at once would keep only its first direction.
func jumpFactors(n int, jump []float64) []factor {
	factors, left := []factor{{matrix: slices.Clone(jump), jump: true}}, make([]int, n)
	for i := range left {
		row := factors[0].matrix[i*n:][:n]
		_, bits := math.Frexp(floats.Norm(row, math.Inf(1)))
		left[i] = bits / mildBits
		for j, entry := range row {
			row[j] = math.Ldexp(entry, -left[i]*mildBits)
		}
	}
	for slices.Max(left) > 0 || slices.Min(left) < 0 {
		scaling := make([]float64, n*n)
		for i, count := range left {
			step := min(max(count, -1), 1)
			scaling[i*n+i], left[i] = math.Ldexp(1, step*mildBits), count-step
		}
		factors = append(factors, factor{matrix: scaling})
	}
	return factors
}

// lone returns the product for a single variable, about which Liouville's formula says all.
func lone(pieces []Piece) *product {
	p, sign := &product{order: 1}, 1.0
	for i := range pieces {
		p.volume += pieces[i].volume(1)
		if pieces[i].Jump != nil {
			sign *= math.Copysign(1, pieces[i].Jump[0])
		}
	}
	if math.IsInf(p.volume, -1) {
		sign = 0
	}
	p.factors = []factor{{matrix: []float64{sign}, blurred: 1}}
	return p
}

func (piece *Piece) volume(n int) float64 {
	if piece.Jump != nil {
		return LogDeterminant(n, piece.Jump)
	}
	var traces [ode.RadauStages]float64
	for k, jacobian := range piece.Jacobians {
		for i := range n {
			traces[k] += jacobian[i*n+i]
		}
	}
	return float64(piece.Span * ode.RadauMean(traces))
}

// jacobianAt interpolates at the fraction s of a step, and reuses the memory of into.
func (piece *Piece) jacobianAt(s float64, into []float64) []float64 {
	into = append(into[:0], piece.Jacobians[0]...)
	for k, node := range ode.RadauNodes[1:] {
		weight := 1.0
		for _, other := range ode.RadauNodes {
			if other != node {
				weight *= (s - other) / (node - other)
			}
		}
		for i, entry := range piece.Jacobians[k+1] {
			into[i] += float64(weight * (entry - piece.Jacobians[0][i]))
		}
	}
	return into
}
