package hybrid

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/kernel"
)

// Switched is the Impulse of a Move in which switches turn.
const Switched = -1

// Move says how one event of an instant changes with each column.
type Move struct {
	// Impulse is that of a firing, or Switched.
	Impulse int
	// Timing is the derivative of its time. Before and After are those of the variables at that moving
	// time, row after row.
	Timing, Before, After []float64
	// Abrupt is set if it makes the state or its rate jump, or stops the run.
	Abrupt bool
}

// Moves returns the events of the latest instant, in a system with columns: any switches, and then
// each firing. Doubts has for each column a sentence if its derivative there is only one-sided or
// infinite. The next instant overwrites both.
func (r *Run) Moves() (moves []Move, doubts []string) {
	return r.passage.carrier.moves, r.passage.carrier.doubts
}

// carrier takes the columns across instants. For each event it lets the neighbouring trajectories flow
// on to their own time of it, applies its derivative, and lets them flow back.
type carrier struct {
	lane
	field *field
	watch *watch

	start  []float64
	moves  []Move
	doubts []string
	// own has the timing of each impulse that the flow or its clock has made due. Any other is set off
	// by the event before it, whose timing is latest. timing is that of the jump at hand.
	own            [][]float64
	isOwn          []bool
	latest, timing []float64
	// turning is set if the flow crosses a switch, and rates are those before it does.
	turning bool
	rates   []float64
	// before has the columns on the way into a jump, in the scales of oldExponents.
	before, other []float64
	oldExponents  []int
}

const (
	// Two timings or rates are the same if they differ by less than sameShare, which allows for the solver's error.
	sameShare = 1e-7
	// deepestColumnShift is the most that a jump may shrink a density without its gradient underflowing.
	deepestColumnShift = -900
)

func differ(a, b float64) bool { return math.Abs(a-b) > sameShare*(math.Abs(a)+math.Abs(b)) }

func newCarrier(ln lane, f *field, w *watch) *carrier {
	n, width := len(ln.variables), len(ln.columns.by)
	k := &carrier{
		lane: ln, field: f, watch: w, doubts: make([]string, width), isOwn: make([]bool, len(ln.impulses)),
		latest: make([]float64, width), timing: make([]float64, width), other: make([]float64, width),
		rates: make([]float64, n), before: make([]float64, n*width), oldExponents: make([]int, n),
	}
	for range ln.impulses {
		k.own = append(k.own, make([]float64, width))
	}
	return k
}

func (k *carrier) reset() {
	k.moves = k.moves[:0]
	clear(k.doubts)
	for row, cells := range k.columns.matrix {
		k.cells.Store(cells, k.start[row*len(cells):])
		k.shiftColumns(row, -k.exponents[row])
	}
}

func (k *carrier) doubt(column int, format string, args ...any) {
	if k.doubts[column] == "" {
		k.doubts[column] = fmt.Sprintf("At t = %.6g ", k.cells[k.time]) + fmt.Sprintf(format, args...)
	}
}

// enter finds the timings of all that is due on arrival.
func (k *carrier) enter(turns []turn) {
	k.moves, k.turning = k.moves[:0], false
	clear(k.doubts)
	clear(k.latest)
	if len(k.guards) > 0 {
		k.call(k.columns.measure)
	}
	for i := range k.impulses {
		guard := k.GuardOf(i)
		k.isOwn[i] = turns[i].due && (guard == NoGuard || k.watch.tracks[guard].heading != 0)
		switch {
		case !k.isOwn[i]:
		case guard == NoGuard:
			k.timeTick(i, k.own[i])
		default:
			k.timeCrossing(guard, k.own[i])
		}
	}
	if k.cells[k.time] == k.cells[k.began] {
		k.checkBorders(&k.columns.still, k.latest)
	}
	for i := range k.switches {
		if k.watch.tracks[i].heading != 0 {
			k.enterSwitch(i)
		} else if k.cells[k.time] == k.cells[k.began] {
			k.startOnSwitch(i)
		}
	}
}

func (k *carrier) enterSwitch(guard int) {
	k.timeCrossing(guard, k.other)
	if !k.turning {
		k.turning = true
		copy(k.latest, k.other)
		k.cells.Load(k.rates, k.trial.Slope[:len(k.rates)])
		k.flow(k.latest, 1)
		k.beginMove(Switched, k.latest)
		// The other switches' timings are found at the fixed time.
		k.flow(k.latest, -1)
	}
	for column, timing := range k.other {
		if k.columns.jumpy && differ(timing, k.latest[column]) {
			k.doubt(column, "two switches turn at once, and a change would part them.")
		}
	}
}

func (k *carrier) startOnSwitch(guard int) {
	if !k.columns.jumpy || !k.onSurface(&k.guards[guard]) || k.field.slidesOn(guard) {
		return
	}
	for column := range k.doubts {
		if k.along(k.columns.guards[guard], column) != 0 {
			k.doubt(column, "the motion starts on a switch, and a change would put it on either side.")
		}
	}
}

// product is 0 for a change of 0, since a formula such as (-1)^n has no slope where it needs none.
func product(slope, change float64) float64 {
	if change == 0 {
		return 0
	}
	return float64(slope * change)
}

// along returns the derivative along a column of what has the given gradient.
func (k *carrier) along(gradient []kernel.Cell, column int) float64 {
	sum := k.cells[gradient[len(k.variables)+1+column]]
	for row, cells := range k.columns.matrix {
		sum += product(k.cells[gradient[row]], math.Ldexp(k.cells[cells[column]], k.exponents[row]))
	}
	return sum
}

func (k *carrier) timeCrossing(guard int, timing []float64) {
	speed := k.slope(&k.guards[guard])
	mixed := k.field.slides() && k.field.dependsOnShares(guard)
	for column := range timing {
		timing[column] = product(-1/speed, k.along(k.columns.guards[guard], column))
		if !finite(timing[column]) {
			timing[column] = 0
			k.doubt(column, "the motion only grazes a threshold or a switch.")
		}
		if mixed {
			k.doubt(column, "a threshold or a switch depends on the rates of sliding motion.")
		}
	}
}

// timeTick finds the timing of a clock's tick, without any lag.
func (k *carrier) timeTick(impulse int, timing []float64) {
	c, times, slopes, declared := k.cells, k.impulses[impulse].schedule, k.columns.impulses[impulse].schedule, &k.Impulses[impulse]
	t := c[k.time]
	if declared.Lag != nil && !k.Waits(impulse) {
		t -= c[k.impulses[impulse].lag]
	}
	// A time of the schedule that is met just now must move as the tick does, or ticks would come or go.
	bounds := 0
	if declared.Clock.Every != nil {
		const every, from, until = 0, 1, 2
		origin := 0.0
		if declared.Clock.From != nil {
			origin = c[times[from]]
		}
		count := math.Round((t - origin) / c[times[every]])
		for column := range timing {
			timing[column] = c[slopes[from][column]] + float64(count*c[slopes[every][column]])
		}
		bounds = until
	} else {
		nearest := 0
		for i, cell := range times {
			if math.Abs(c[cell]-t) < math.Abs(c[times[nearest]]-t) {
				nearest = i
			}
		}
		c.Load(timing, slopes[nearest])
	}
	for i := bounds; i < len(times); i++ {
		for column, cell := range slopes[i] {
			if math.Abs(c[times[i]]-t) <= 2*agenda.Rounding(c[k.time]) && differ(c[cell], timing[column]) {
				k.doubt(column, "a change would add or drop a tick of “%s”.", declared.Text)
			}
		}
	}
}

// flow lets the neighbouring trajectories flow on by their timings, or back.
func (k *carrier) flow(timing []float64, direction float64) {
	for row, cells := range k.columns.matrix {
		rate := direction * k.cells[k.trial.Slope[row]]
		for column, cell := range cells {
			k.cells[cell] += product(rate, timing[column])
		}
	}
}

// beginMove notes an event, once the neighbouring trajectories have reached it.
func (k *carrier) beginMove(impulse int, timing []float64) {
	k.moves = slices.Grow(k.moves, 1)[:len(k.moves)+1]
	move := &k.moves[len(k.moves)-1]
	if move.Before == nil {
		move.Before, move.After = make([]float64, len(k.before)), make([]float64, len(k.before))
	}
	move.Impulse, move.Timing = impulse, append(move.Timing[:0], timing...)
	k.readColumns(move.Before)
}

// endMove completes the latest event. Its order among the others must not depend on the sign of a change.
func (k *carrier) endMove(abrupt bool) {
	move := &k.moves[len(k.moves)-1]
	move.Abrupt = abrupt
	for column := 0; abrupt && column < len(move.Timing); column++ {
		timing := move.Timing[column]
		if timing != 0 && k.cells[k.time] == k.cells[k.began] {
			k.doubt(column, "%s falls on the start, and a change would move it.", k.nameOf(move))
		}
		for i := range k.moves[:len(k.moves)-1] {
			if other := &k.moves[i]; other.Abrupt && differ(other.Timing[column], timing) {
				k.doubt(column, "%s and %s coincide, and a change would part them.", k.nameOf(other), k.nameOf(move))
			}
		}
	}
}

func (k *carrier) nameOf(move *Move) string {
	if move.Impulse == Switched {
		return "a switch"
	}
	return "“" + k.Impulses[move.Impulse].Text + "”"
}

// switched follows the turning of the switches.
func (k *carrier) switched() {
	if !k.turning {
		return
	}
	abrupt := false
	for row, cells := range k.columns.matrix {
		rate := k.cells[k.trial.Slope[row]]
		abrupt = abrupt || k.columns.jumpy && differ(rate, k.rates[row])
		for column, cell := range cells {
			k.cells[cell] += product(k.rates[row]-rate, k.latest[column])
		}
	}
	copy(k.moves[0].After, k.moves[0].Before)
	k.endMove(abrupt)
}

// occasion finds the timing of the jump that an impulse calls for now.
func (k *carrier) occasion(impulse int) {
	from := k.latest
	if k.isOwn[impulse] {
		from = k.own[impulse]
	}
	k.checkBorders(&k.columns.impulses[impulse].condition, from)
	for column, cell := range k.columns.impulses[impulse].lag {
		k.timing[column] = from[column] + k.cells[cell]
	}
}

// beforeJump follows occasion, or the setting of timing for a jump that lands.
func (k *carrier) beforeJump(impulse int) {
	k.checkBorders(&k.columns.impulses[impulse].jumps, k.timing)
	k.flow(k.timing, 1)
	k.beginMove(impulse, k.timing)
	k.call(k.columns.impulses[impulse].measure)
	k.cells.Load(k.before, k.state[len(k.variables):])
	copy(k.oldExponents, k.exponents)
}

// jump applies a jump's derivative, once its variables have their new scales.
func (k *carrier) jump(impulse int) {
	c, compiled, n, width := k.cells, &k.columns.impulses[impulse], len(k.variables), len(k.timing)
	for i, j := range k.impulses[impulse].jumps {
		gradient, shift, scaled := compiled.plain[i], 0, k.exponents[j.variable] != 0
		if scaled {
			gradient, shift = compiled.scaled[i], k.oldExponents[j.variable]-k.exponents[j.variable]
		}
		for column, cell := range k.columns.matrix[j.variable] {
			sum := c[gradient[n+1+column]] + product(c[gradient[n]], k.timing[column])
			for row, exponent := range k.oldExponents {
				change := k.before[row*width+column]
				if exponent != 0 && !(scaled && row == j.variable) {
					change = math.Ldexp(change, exponent)
				}
				sum += product(c[gradient[row]], change)
			}
			if c[cell] = math.Ldexp(sum, shift); !finite(c[cell]) || c[j.shift] < deepestColumnShift {
				c[cell] = 0
				k.doubt(column, "the jump of “%s” has no derivative that a number can hold.", k.Impulses[impulse].Text)
			}
		}
	}
}

// afterJump follows once the rates are those after the jump.
func (k *carrier) afterJump(impulse int) {
	k.readColumns(k.moves[len(k.moves)-1].After)
	k.flow(k.timing, -1)
	k.checkBorders(&k.columns.still, k.timing)
	acts := k.Impulses[impulse].Acts()
	if acts {
		copy(k.latest, k.timing)
	}
	k.endMove(acts)
}

// leave lets neighbouring trajectories that are off a surface flow back onto it, and restarts the flow.
func (k *carrier) leave() {
	if k.field.slides() {
		k.call(k.columns.measure)
		for column := range k.timing {
			times := k.field.solveForShares(func(i int, _ *guard) float64 {
				return k.along(k.columns.guards[k.field.surfaces[i].guard], column)
			})
			for i, s := range k.field.surfaces {
				for row, cells := range k.columns.matrix {
					k.cells[cells[column]] += float64(times[i] * s.change[row])
				}
			}
		}
	}
	k.field.remeasure()
}
