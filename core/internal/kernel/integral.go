package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

const (
	// gaussPoints lets a panel or two meet wantedError on a smooth integrand.
	gaussPoints = 12
	// maxHalvings is enough to close in on several kinks, each to rounding.
	maxHalvings = 500
	// maxSamples bounds the work of an integral with all those nested in it.
	maxSamples = 2_000_000
	// An integral aims at wantedError, relative to that of the absolute value, and is NaN if it
	// cannot reach allowedError.
	wantedError  = 1e-14
	allowedError = 1e-7
	// In a panel below narrowest, relative to its place, rounding would merge the samples.
	narrowest = 1e-13
)

// integral is an integrand: code that computes the cell value from the cell variable.
type integral struct {
	code            []instruction
	variable, value Cell
	// screen sets leaps if the piece between two cells is too long.
	screen []instruction
	piece  [2]Cell
	leaps  Cell
}

func (p *Program) addIntegral(n *expr.Node, variable Cell) Cell {
	in := integral{variable: variable, value: p.Cell(), piece: p.screenings[n].piece, leaps: p.Cell()}
	// The integrand runs in the middle of another block, so it needs scratch cells of its own.
	in.code = p.assemble(Assignments{[]Cell{in.value}, n.Args[:1]}, new([]Cell))
	in.screen = p.assemble(Assignments{[]Cell{in.leaps}, []*expr.Node{p.screenings[n].leaps}}, new([]Cell))
	p.integrals = append(p.integrals, in)
	return Cell(len(p.integrals) - 1)
}

// The Gauss-Legendre rule on [-1, 1], as gonum's package quad rounds it. That package would add
// its tables for a hundred orders to the page's download.
var (
	gaussNodes = [gaussPoints]float64{
		0.9815606342467191, 0.9041172563704749, 0.7699026741943047, 0.5873179542866174, 0.36783149899818035, 0.1252334085114688,
		-0.1252334085114688, -0.36783149899818013, -0.5873179542866171, -0.7699026741943047, -0.9041172563704748, -0.9815606342467191,
	}
	gaussWeights = [gaussPoints]float64{
		0.04717533638651183, 0.10693932599531843, 0.16007832854334622, 0.20316742672306592, 0.2334925365383548, 0.24914704581340277,
		0.24914704581340277, 0.2334925365383548, 0.20316742672306592, 0.16007832854334622, 0.10693932599531843, 0.04717533638651183,
	}
)

// panel is a piece of the interval, with the integrals over its two halves.
type panel struct {
	from, to, left, right, size, doubt float64
}

// integrate returns the integral, or NaN if that cannot be had.
func (m *Machine) integrate(in *integral, cells Lane, from, to float64) float64 {
	if m.integrating == 0 {
		m.samples = maxSamples
	}
	m.integrating++
	outer := cells[in.variable]
	defer func() { m.integrating--; cells[in.variable] = outer }()

	if sum := m.bisect(in, cells, from, to); !notFinite(sum) {
		return sum
	}
	return m.extrapolate(in, cells, from, to)
}

// bisect applies Gauss-Legendre quadrature, always halving the panel that is least sure.
func (m *Machine) bisect(in *integral, cells Lane, from, to float64) float64 {
	split := func(from, to, whole float64) panel {
		middle := (from + to) / 2
		left, leftSize := m.gauss(in, cells, from, middle)
		right, rightSize := m.gauss(in, cells, middle, to)
		return panel{from, to, left, right, leftSize + rightSize, math.Abs(left + right - whole)}
	}
	var panels []panel
	for _, end := range m.partition(in, cells, from, to) {
		whole, _ := m.gauss(in, cells, from, end)
		panels, from = append(panels, split(from, end, whole)), end
	}
	if panels == nil {
		return math.NaN()
	}
	mostPanels := len(panels) + maxHalvings
	for {
		var sum, size, doubt float64
		worst := 0
		for i, p := range panels {
			sum, size, doubt = sum+p.left+p.right, size+p.size, doubt+p.doubt
			if p.doubt > panels[worst].doubt {
				worst = i
			}
		}
		p := panels[worst]
		narrow := math.Abs(p.to-p.from) < narrowest*math.Abs(p.to)
		if doubt > wantedError*size && len(panels) < mostPanels && !narrow {
			middle := (p.from + p.to) / 2
			panels[worst] = split(p.from, middle, p.left)
			panels = append(panels, split(middle, p.to, p.right))
			continue
		}
		if doubt <= allowedError*size {
			return sum
		}
		return math.NaN()
	}
}

func (m *Machine) gauss(in *integral, cells Lane, from, to float64) (sum, size float64) {
	m.samples -= gaussPoints
	if m.samples < 0 {
		return math.NaN(), math.NaN()
	}
	half := float64((to - from) / 2)
	for i, node := range &gaussNodes {
		cells[in.variable] = from + float64(half*(1+node))
		m.interpret(in.code, cells)
		term := float64(half * gaussWeights[i] * cells[in.value])
		sum, size = sum+term, size+math.Abs(term)
	}
	return sum, size
}
