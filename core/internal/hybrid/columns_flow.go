package hybrid

import (
	"math"

	"saltus/core/internal/ode"
)

// What the columns need between instants: to keep to their variables' scales, to slide, and to be stiff.

// StartColumns is Start for a system with columns. Slopes has the derivatives of the start, with a
// row for each variable. Sizes has a typical size of what each column changes.
func (r *Run) StartColumns(setting Setting, from *Point, until float64, slopes, sizes []float64) {
	r.passage.carrier.start = slopes
	for column, size := range sizes {
		r.cells[r.columns.least[column]] = leastEffect / size
	}
	r.Start(setting, from, until)
}

// Columns writes the variables' derivatives at a fixed time, row after row: after Step.At those there,
// and at an instant or a proper end those after all jumps.
func (r *Run) Columns(slopes []float64) { r.readColumns(slopes) }

func (ln *lane) readColumns(slopes []float64) {
	width := len(ln.columns.by)
	for row, cells := range ln.columns.matrix {
		entries := slopes[row*width:][:width]
		ln.cells.Load(entries, cells)
		for column := 0; ln.exponents[row] != 0 && column < width; column++ {
			if ln.exponents[row] < minScaleBits && math.Abs(entries[column]) > 1<<(2*scaleBits) {
				// It does not vanish with its density, whose scale cannot hold it.
				entries[column] = math.NaN()
			}
			entries[column] = math.Ldexp(entries[column], ln.exponents[row])
		}
	}
}

// shiftColumns scales a variable's row along with its mantissa.
func (ln *lane) shiftColumns(variable, shift int) {
	for _, cell := range ln.columns.matrix[variable] {
		ln.cells[cell] = math.Ldexp(ln.cells[cell], shift)
	}
}

// samplePushes appends the derivative of each surface's push along each column.
func (f *field) samplePushes(values []float64) []float64 {
	f.call(f.columns.push)
	for _, s := range f.surfaces {
		for _, cell := range f.columns.pushes[s.guard] {
			values = append(values, f.cells[cell])
		}
	}
	return values
}

// mixColumns adds to the columns' rates that they change the shares too.
func (f *field) mixColumns() {
	latest, width := f.trial.Latest, len(f.columns.by)
	pushes := f.mixed[len(latest)+len(f.guards):]
	for column := range width {
		for k, slope := range f.solveForShares(func(k int, _ *guard) float64 { return pushes[k*width+column] }) {
			for row := range f.variables {
				f.cells[latest[f.columnComponent(row, column)]] += float64(slope * f.surfaces[k].change[row])
			}
		}
	}
}

// shareJacobian lets that of the variables act on each column, whose rates have the same one.
func (s *System) shareJacobian(j *ode.Jacobian) {
	for column := range s.columns.by {
		components := make([]int, len(s.variables))
		for row := range components {
			components[row] = s.columnComponent(row, column)
		}
		j.Vectors = append(j.Vectors, components)
	}
}
