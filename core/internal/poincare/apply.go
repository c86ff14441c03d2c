package poincare

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/hybrid"
)

// Jump passes only the instant at a point, and the section's lag. It returns nil if the section does not fire.
func (m *Map) Jump(p *Point) *Return {
	ret, began, _ := m.leave(p)
	if ret != nil && !p.IsWaypoint() && m.Land(func() { m.record(ret, began) }) == nil {
		return nil
	}
	return ret
}

// leave starts a return, and says at what time.
func (m *Map) leave(p *Point) (ret *Return, began float64, err error) {
	if p.IsWaypoint() {
		return m.leaveWaypoint(p)
	}
	r, entry, arrival := m.Run, p.Entry, m.Arrival(p)
	m.Reenter(m.Problem, &arrival, &entry)
	news := m.Hear(r.Advance())
	if news == Ended {
		return nil, 0, new(r.Outcome)
	}
	if news != Returned {
		return nil, 0, &hybrid.Outcome{Status: hybrid.Undefined, Message: "The section's impulse does not fire here."}
	}
	ret = &Return{From: m.At(&r.Instant.Arrival, p.Cause), Problem: m.Problem, start: m.surface()}
	ret.From.Pivot, began = entry.Pivot, r.Instant.Arrival.T
	m.record(ret, began)
	return ret, began, nil
}

// Apply follows a point to its next return. The error is a *hybrid.Outcome that says why there is
// none.
func (m *Map) Apply(p *Point) (*Return, error) {
	f, err := m.takeOff(p)
	for over := err != nil; !over; {
		over, err = m.attend(&f, m.Run.Advance())
	}
	if err != nil {
		return nil, err
	}
	return f.ret, nil
}

// flight is a return under way, with what the map was set to at its start.
type flight struct {
	ret      *Return
	began    float64
	section  int
	calendar Calendar
}

func (m *Map) takeOff(p *Point) (f flight, err error) {
	f.section, f.calendar = m.Section, m.Calendar
	f.ret, f.began, err = m.leave(p)
	return f, err
}

// attend takes a pause of the run, and reports whether the flight is over.
func (m *Map) attend(f *flight, pause hybrid.Pause) (over bool, err error) {
	r := m.Run
	switch m.Hear(pause) {
	case Ended:
		return true, new(r.Outcome)
	case Rerouted:
		m.Section, m.Calendar = f.section, f.calendar
		return true, &hybrid.Outcome{Status: hybrid.Limit, Message: Silence(r.System, f.section, true) + ", while other impulses go on."}
	case Returned:
		if why := m.overlapping(); why != nil {
			return true, why
		}
		m.finish(f.ret, f.began)
		return true, nil
	case Nothing:
	}
	if pause == hybrid.AtInstant {
		m.record(f.ret, f.began)
	}
	if m.MaxSteps > 0 && r.Work > m.MaxSteps {
		return true, &hybrid.Outcome{Status: hybrid.Limit, Message: "The return takes too many steps."}
	}
	return false, nil
}

// lacksScale reports whether a variable's is still to be learnt from a return.
func (m *Map) lacksScale(i int) bool { return m.Sizes[i] == 0 || m.Scales[i] == 0 && !m.Run.Density(i) }

func (m *Map) finish(ret *Return, began float64) {
	now := &m.Run.Instant
	ret.To, ret.end, ret.Flight = m.At(&now.Arrival, now.Cause), m.surface(), now.Arrival.T-began
	ret.began = began
	for i := range m.Scales {
		// A scale that was unknown is learnt, but a known one stays, so that units do not drift.
		if m.lacksScale(i) {
			m.Scales[i], m.Sizes[i] = cmp.Or(m.Scales[i], m.Run.Scale(i)), max(m.Sizes[i], m.peaks[i])
		}
	}
	ret.Clearance, ret.Steps = m.Run.Clearance, m.Run.Work
	for _, e := range m.Encounters(ret) {
		ret.Clearance = min(ret.Clearance, math.Abs(e.Distance))
	}
	floats.Scale(ret.Flight, ret.Speeds)
	if linear := m.Run.Linear(); linear != nil {
		ret.flow, ret.Divergence = mat.DenseCopyOf(linear.Flow), linear.Divergence
		for k, v := range m.Run.Smooth {
			if linear.Rates[k] != 0 {
				ret.Moves |= 1 << v
			}
		}
		ret.To.Pivot = m.Run.Steepest(ret.end.gradient)
	}
}

func (m *Map) surface() surface {
	linear := m.Run.Linear()
	if linear == nil {
		return surface{}
	}
	s := surface{slices.Clone(linear.Gradient), slices.Clone(linear.Rates), linear.Speed}
	if m.Run.Instant.Cause == hybrid.NoGuard {
		s.gradient[len(s.rates)], s.speed = 1, 1
	}
	return s
}
