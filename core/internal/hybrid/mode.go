package hybrid

import (
	"math"

	"saltus/core/internal/kernel"
)

// modes keeps the switches on the sides that agree with the point, and begins to slide on those that
// have none. Their state is in the cells, which the rates read.
type modes struct {
	lane
	field *field
	watch *watch
}

func (m *modes) reset() {
	for i := range m.switches {
		g := &m.guards[i]
		m.cells[g.side] = 0
		switch g.kind {
		case floorBottom:
			m.cells[g.side], m.cells[g.level] = 1, 0
		case floorTop:
			m.cells[g.side] = -1
		}
	}
}

// turn sets a switch for the given side of its guard. A floor moves by as many levels as it is
// off, and keeps its guards' sides.
func (m *modes) turn(g *guard, side float64) {
	c := m.cells
	levels := math.Floor(c[g.value])
	if m.onSurface(g) {
		levels = min(side, 0)
	}
	switch g.kind {
	case floorBottom:
		c[g.level] += min(levels, -1)
	case floorTop:
		c[g.level] += max(levels+1, 1)
	default:
		c[g.side] = side
	}
}

// wantedSide is the side that a switch belongs on: that of its guard, or on the surface the one
// that the flow heads for. After a start or a jump, one that rests on the surface takes the value
// that it has exactly there.
func (m *modes) wantedSide(i int, jumped bool) float64 {
	g := &m.guards[i]
	value, slope := m.cells[g.value], m.slope(g)
	switch {
	case math.IsNaN(value):
	case !m.onSurface(g):
		return sign(value)
	case sign(slope) != 0:
		return sign(slope)
	case jumped && g.kind != signSwitch && value == 0:
		return 1
	case jumped && g.kind == signSwitch && m.watch.tracks[i].beforeJump != value:
		return sign(value)
	}
	return m.cells[g.side]
}

// settle brings all switches to agree with the point, leaving out those that the flow is
// crossing. One that never does, since the flow pushes into it from both sides, begins to slide.
// It fails where that does not decide the motion.
func (m *modes) settle(jumped bool) bool {
	for range 2*m.switches + 1 {
		rested := m.turnSwitches(jumped)
		if rested {
			return m.field.effectsAdd()
		}
		jumped = false
		captured := false
		for i := 0; i < m.switches && !captured; i++ {
			captured = m.onSurface(&m.guards[i]) && !m.field.slidesOn(i) && m.capture(i)
		}
		if !captured {
			break
		}
	}
	return false
}

// turnSwitches reports whether the switches come to rest.
func (m *modes) turnSwitches(jumped bool) bool {
	for range 2*m.switches + 2 {
		m.field.releaseLoose()
		turned := false
		for i := range m.switches {
			g := &m.guards[i]
			if side := m.wantedSide(i, jumped); side != m.cells[g.side] && !m.crossing(i) && !m.field.slidesOn(i) {
				m.turn(g, side)
				turned = true
			}
		}
		if !turned {
			return true
		}
		m.field.remeasure()
		jumped = false
	}
	return false
}

// crossing reports whether the flow is crossing switch i, or for a floor either of its guards.
func (m *modes) crossing(i int) bool {
	partner := i
	switch m.guards[i].kind {
	case floorBottom:
		partner++
	case floorTop:
		partner--
	}
	return m.watch.tracks[i].heading != 0 || m.watch.tracks[partner].heading != 0
}

// backUp puts the switches whose surface the point is on to the side it came from.
func (m *modes) backUp() {
	for i := range m.switches {
		g := &m.guards[i]
		if from := -sign(m.slope(g)); m.onSurface(g) && from != 0 && from != m.cells[g.side] {
			m.turn(g, from)
			m.field.remeasure()
		}
	}
}

// flip turns the switches that the flow is crossing, and reports whether it can go on.
func (m *modes) flip() bool {
	for i := range m.switches {
		if heading := m.watch.tracks[i].heading; heading != 0 {
			m.turn(&m.guards[i], heading)
		}
	}
	m.field.remeasure()
	decided := m.settle(false)
	for i := 0; i < m.switches && decided; i++ {
		if track := &m.watch.tracks[i]; track.heading*m.slope(&m.guards[i]) < 0 {
			// The other side pushes back, or the guard has only touched zero.
			track.heading = 0
			m.capture(i)
			decided = m.settle(false)
		}
	}
	return decided
}

// capture begins to slide on switch i, whose surface the point is on, if both sides push into it.
func (m *modes) capture(i int) bool {
	c, own := m.cells, m.field.leverOf(i)
	var others []lever
	for j := range m.switches {
		if g := &m.guards[j]; m.onSurface(g) && !m.field.slidesOn(j) && m.field.leverOf(j).guard != own.guard {
			others = append(others, m.field.leverOf(j))
		}
	}
	before := map[kernel.Cell]float64{}
	for _, l := range append(others, own) {
		before[l.cell] = c[l.cell]
	}
	m.field.surfaces = append(m.field.surfaces, surface{guard: own.guard, levers: []lever{own}})
	s := &m.field.surfaces[len(m.field.surfaces)-1]
	m.field.mixSides()
	m.field.tie(s, others)
	if len(s.levers) > 1 {
		m.field.mixSides()
	}
	attracts := s.holds() && m.field.push(&m.guards[s.guard], s.change) > 0
	for _, l := range s.levers {
		if !attracts {
			c[l.cell] = before[l.cell]
			continue
		}
		m.watch.tracks[l.guard].heading = 0
		if m.guards[l.guard].kind == floorBottom {
			m.watch.tracks[l.guard+1].heading = 0
		}
	}
	if !attracts {
		m.field.surfaces = m.field.surfaces[:len(m.field.surfaces)-1]
	}
	m.field.remeasure()
	return attracts
}
