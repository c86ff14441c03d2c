package hybrid

import (
	"math"
	"slices"
)

// shareSlack is how far a share must be beyond 0 or 1 for the motion to leave. The flow then
// clearly points away from the surface.
const shareSlack = 1e-11

// Two guards move in proportion if they do within tieShare, which allows for cancellation.
const tieShare = 1e-9

func (s *surface) holds() bool { return s.share >= -shareSlack && s.share <= 1+shareSlack }

// slides reports whether the motion is sliding along a switch.
func (f *field) slides() bool { return len(f.surfaces) > 0 }

// slidesOn reports whether guard i belongs to a switch that the motion slides on.
func (f *field) slidesOn(i int) bool {
	if f.guards[i].kind == floorTop {
		i--
	}
	return f.surfaceOf(i) >= 0
}

func (f *field) surfaceOf(guard int) int {
	return slices.IndexFunc(f.surfaces, func(s surface) bool {
		return slices.ContainsFunc(s.levers, func(l lever) bool { return l.guard == guard })
	})
}

// leverOf returns that of switch i, whose surface the point is on.
func (f *field) leverOf(i int) lever {
	if f.guards[i].kind == floorTop {
		i--
	}
	g := &f.guards[i]
	if g.kind == floorBottom {
		level := f.cells[g.level] + math.Round(f.cells[g.value])
		return lever{i, g.level, level, level - 1}
	}
	return lever{i, g.side, 1, -1}
}

// tie gives a surface those of the levers whose guards move in proportion to its own on both sides,
// as x/h - 1 does with x - h.
func (f *field) tie(s *surface, levers []lever) {
	own := &f.guards[s.guard]
	for _, l := range levers {
		g := &f.guards[l.guard]
		ratio, upper := f.push(g, s.change)/f.push(own, s.change), f.push(g, f.upper)
		if !finite(ratio) || ratio == 0 || math.Abs(upper-float64(ratio*f.push(own, f.upper))) > tieShare*math.Abs(f.push(g, s.change)) {
			continue
		}
		if ratio < 0 {
			l.above, l.below = l.below, l.above
		}
		s.levers = append(s.levers, l)
	}
}

// release leaves surface k, for the side that its share is nearer to.
func (f *field) release(k int) {
	if s := &f.surfaces[k]; s.share > 0.5 {
		s.setBelow(f.cells)
	}
	f.surfaces = slices.Delete(f.surfaces, k, k+1)
	f.remeasure()
}

// releaseLoose leaves the surfaces that no longer hold the motion, after a switch has turned.
func (f *field) releaseLoose() {
	for k := 0; k < len(f.surfaces); k++ {
		if s := &f.surfaces[k]; !s.holds() || f.push(&f.guards[s.guard], s.change) <= 0 {
			// Where a side has turned round, the share says little, but the upper side's push does.
			if g := &f.guards[s.guard]; f.push(g, s.change) <= 0 {
				s.share = max(0, -sign(f.push(g, f.upper)))
			}
			f.release(k)
			k = -1
		}
	}
}

// leaveSurfaceIfDue follows a step that stopAtExit has cut.
func (f *field) leaveSurfaceIfDue() {
	if k := f.surfaceOf(f.exitGuard); k >= 0 && f.cells[f.trial.T] == f.exit {
		f.exit = math.NaN()
		f.moveToStart()
		f.release(k)
	}
}

// backUpOntoSurface undoes the sliding on a switch that the motion is only just arriving at, with
// the crossing of the given guard. Both sides lead there, so it came the way that crosses the
// guard. If the guard is the switch, the return is a maximum, so it came the way that rises more.
func (f *field) backUpOntoSurface(guard int) {
	if guard == NoGuard || !f.slides() {
		return
	}
	g, k := &f.guards[guard], f.surfaceOf(guard)
	switch {
	case k >= 0:
		f.surfaces[k].share = max(0, sign(f.surfaces[k].change[0]))
	case f.slope(g) == 0:
		k = len(f.surfaces) - 1
		f.surfaces[k].share = max(0, sign(g.direction*f.push(g, f.surfaces[k].change)))
	default:
		return
	}
	f.release(k)
}
