package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/hybrid/past"
	"saltus/core/internal/kernel"
)

// MaxRemembered bounds the steps within the longest delay, times the variables that have one.
const MaxRemembered = 500_000

// memory is the past of a run with delays. It records each step, and fills the inputs from that.
type memory struct {
	lane
	record  past.Record
	readers []past.Reader
	longest float64
	overlap overlap
	// point is work space.
	point Point
}

// begin takes over a record, or else makes one from the history. It returns why it cannot.
func (m *memory) begin(from *Snapshot) Outcome {
	c := m.cells
	m.longest, m.overlap = 0, overlap{guess: past.Piece{Shapes: m.overlap.guess.Shapes}, ceiling: math.Inf(1)}
	m.readers, m.record = m.readers[:0], past.Record{Variables: m.delayed.kept, End: from.T}
	for i, cell := range m.delayed.lengths {
		if !(c[cell] >= 0 && finite(c[cell])) {
			return outcomef(Undefined, "The delay %s is %.6g, but it must be a number that is not negative.", m.Model.Delays[i].Text, c[cell])
		}
		m.longest = max(m.longest, c[cell])
	}
	switch {
	case m.tangents != nil:
		return Outcome{Undefined, "Derivatives by the start values are not computed through a delay."}
	case from.Past != nil:
		m.record = from.Past.Fork()
		if m.departsFromRecord(&from.Point) {
			m.record.Mark(past.Break{T: from.T})
		}
	case from.Entry != nil:
		return Outcome{Undefined, "A model with a delay cannot go on from a point without its past."}
	default:
		if failure := m.recordHistory(&from.Point); failure.Status != "" {
			return failure
		}
	}
	for _, cell := range m.delayed.lengths {
		m.readers = append(m.readers, m.record.NewReader(c[cell], from.T))
	}
	m.overlap.hold(&m.record, &from.Point)
	return Outcome{}
}

// departsFromRecord reports whether a point is not where the record ends, which makes it a jump.
func (m *memory) departsFromRecord(at *Point) bool {
	for _, variable := range m.delayed.kept {
		mantissa, exponent := m.record.At(variable, at.T)
		if at.Exponent != nil {
			exponent -= at.Exponent[variable]
		}
		if math.Abs(math.Ldexp(mantissa, exponent)-at.Mantissa[variable]) > m.tolerance()*math.Abs(at.Mantissa[variable]) {
			return true
		}
	}
	return false
}

// recordHistory begins the record with the history, and with the start values as a piece of no length.
func (m *memory) recordHistory(start *Point) Outcome {
	c, dl, record := m.cells, m.delayed, &m.record
	if dl.history != nil && m.longest > agenda.Rounding(start.T) {
		for column, variable := range dl.kept {
			c[dl.before[column]] = start.Value(variable)
		}
		fault := record.Trace(start.T-m.longest, start.T, m.tolerance(), func(t float64, values []float64) {
			c[m.time] = t
			m.call(dl.history)
			c.Load(values, dl.before)
		})
		c[m.time] = start.T
		if fault != nil {
			name := m.Model.Variables[dl.kept[fault.Column]].Name
			if fault.Rough {
				return outcomef(Limit, "The history of %s changes too wildly to be followed, near t = %.6g.", name, fault.T)
			}
			return outcomef(Undefined, "The history of %s is undefined at t = %.6g.", name, fault.T)
		}
	} else {
		holdShapes(record.Append(start.T-m.longest, max(m.longest, tiny), start.T), dl.kept, start)
	}
	record.Mark(past.Break{T: start.T, Early: true})
	holdShapes(record.Append(start.T, 1, start.T), dl.kept, start)
	record.Mark(past.Break{T: start.T})
	return Outcome{}
}

// holdShapes makes shapes stay at a point.
func holdShapes(shapes []past.Shape, variables []int, at *Point) {
	for column, variable := range variables {
		shapes[column] = past.Shape{}
		shapes[column].Polynomial[0] = at.Mantissa[variable]
		if at.Exponent != nil {
			shapes[column].Exponent = at.Exponent[variable]
		}
	}
}

// loadShapes copies the dense output of the last trial.
func (m *memory) loadShapes(shapes []past.Shape) {
	c, d := m.cells, m.trial
	for column, variable := range m.delayed.kept {
		shape := &shapes[column]
		shape.Polynomial[0], shape.Exponent = c[d.Y[variable]], m.exponents[variable]
		c.Load(shape.Polynomial[1:], d.Dense[variable])
	}
}

// keep records the fraction s of the last step, and reports whether there was room.
func (m *memory) keep(s float64) bool {
	c, d := m.cells, m.trial
	m.record.Forget(c[d.T] - m.longest - agenda.Rounding(4*(math.Abs(c[d.T])+m.longest)))
	if s > 0 && c[d.H] > 0 {
		end := c[d.T1]
		if s < 1 {
			end = c[d.T] + float64(s*c[d.H])
		}
		m.loadShapes(m.record.Append(c[d.T], c[d.H], end))
		m.overlap.goOnFrom(&m.record.Pieces[len(m.record.Pieces)-1])
	}
	return len(m.record.Pieces)*len(m.delayed.kept) <= MaxRemembered
}

// find returns the piece that holds one delay before t, and the fraction of it.
func (m *memory) find(delay int, t float64) (*past.Piece, float64) {
	reader := &m.readers[delay]
	piece := reader.Find(&m.record, t)
	if piece == nil {
		piece = &m.overlap.guess
	}
	// A record that was made for a shorter delay begins too late, and its first value stands in.
	return piece, max(piece.Fraction(t-reader.Delay), 0)
}

func (m *memory) value(in *input, piece *past.Piece, s float64) float64 {
	shape := &piece.Shapes[in.column]
	var value float64
	exponent := shape.Exponent
	if in.reading == asRate {
		value = shape.Slope(s) / piece.Length
	} else {
		value = shape.Value(s)
	}
	if in.reading == overItsScale {
		exponent -= m.exponents[in.variable]
	}
	switch {
	case exponent == 0:
		return value
	case exponent < minScaleBits:
		return 0
	}
	return math.Ldexp(value, exponent)
}

// recallAt fills all inputs for the time t.
func (m *memory) recallAt(t float64) {
	for i := range m.delayed.inputs {
		if in := &m.delayed.inputs[i]; m.readers[in.delay].Delay > 0 {
			piece, s := m.find(in.delay, t)
			m.cells[in.cell] = m.value(in, piece, s)
		}
	}
}

// feed fills the inputs at each stage of the next trial, from t0 to t1.
func (m *memory) feed(t0, t1 float64, stages [][]kernel.Cell, fractions []float64) {
	for delay, inputs := range m.delayed.staged {
		if len(inputs) == 0 || m.readers[delay].Delay == 0 {
			continue
		}
		for stage, cells := range stages {
			piece, s := m.find(delay, t0+float64(fractions[stage]*(t1-t0)))
			for i := range inputs {
				m.cells[cells[inputs[i].index]] = m.value(&inputs[i], piece, s)
			}
		}
	}
}

// staysWithin reports whether the past, over the longest delay, is within so many tolerances of the point.
func (m *memory) staysWithin(tolerances float64) bool {
	const samples = 16
	for _, variable := range m.delayed.kept {
		v := &m.variables[variable]
		now := m.cells[v.mantissa]
		allowed := tolerances * (float64(m.tolerance()*math.Abs(now)) + m.cells[v.floor])
		for k := 1.0; k <= samples; k++ {
			then, exponent := m.record.At(variable, m.cells[m.time]-float64(m.longest*(k/samples)))
			if math.Abs(math.Ldexp(then, exponent-m.exponents[variable])-now) > allowed {
				return false
			}
		}
	}
	return true
}

// nextEcho is the time at which a break next comes back through a delay.
func (m *memory) nextEcho() float64 {
	next := math.Inf(1)
	for i := range m.readers {
		next = min(next, m.readers[i].NextEcho(&m.record))
	}
	return next
}

// smoothEnough has, for each number of delays, the highest order of a break that is recorded. With many
// delays the echoes multiply, and the error control deals with the gentler ones at less cost.
var smoothEnough = [...]int{1: 6, 6, 4, 3, 2, 2, 2, 2, 1}

// noBreak is the order of a smooth motion.
const noBreak = math.MaxInt - 1

// passEchoes passes those that are due at the point, and returns the lowest order among them.
func (m *memory) passEchoes(earlyOnly bool) int {
	order := noBreak
	for i := range m.readers {
		for b := m.readers[i].Pass(&m.record, m.cells[m.time], earlyOnly); b != nil; {
			order, b = min(order, b.Order), m.readers[i].Pass(&m.record, m.cells[m.time], earlyOnly)
		}
	}
	return order
}

// mark records a break at the point.
func (m *memory) mark(order int) {
	if order <= smoothEnough[min(len(m.readers), len(smoothEnough)-1)] {
		m.record.Mark(past.Break{T: m.cells[m.time], Order: order})
	}
}

// keeps reports whether a variable is read with a delay.
func (s *System) keeps(variable int) bool {
	return whole && s.delayed != nil && slices.Contains(s.delayed.kept, variable)
}
