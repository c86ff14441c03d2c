package hybrid

import (
	"math"

	"saltus/core/internal/hybrid/agenda"
)

// What the watch sees once the point is at an instant.

// coincide deals with a guard whose crossing was not located at this instant, but may be due.
func (w *watch) coincide(g *guard, t *track) {
	c, heading := w.cells, sign(t.slope)
	switch {
	case w.onSurface(g):
		if heading != 0 && heading == -c[g.side] && w.standstill.arrives(g, heading) {
			t.heading = heading
		}
	case g.kind == threshold && !(t.settled && w.standstill.withinError(g, t.value)):
		c[g.side] = sign(t.value)
	}
}

// zenoGap, times the length of the run so far, is a gap between crossings that counts as none.
const zenoGap = 1e-10

const (
	// mostHurried such gaps in a row may be a coincidence.
	mostHurried = 2
	// A bounce is lost if it is below unseenBounce roundings, and lasts under bounceShare of the run.
	unseenBounce, bounceShare = 8, 1e-3
)

// accumulates reports whether some guard's crossings can no longer be told apart.
func (w *watch) accumulates() bool {
	t := w.cells[w.time]
	for i := range w.tracks {
		g, track := &w.guards[i], &w.tracks[i]
		if track.heading == 0 || !g.acts(track.heading) || w.shakes(i) {
			continue
		}
		gap := t - w.cells[g.last]
		track.hurried++
		if gap > float64(zenoGap*(t-w.cells[w.began]))+agenda.Rounding(t) {
			track.hurried = 0
		}
		jumps := g.kind == threshold && len(w.impulses[g.impulse].jumps) > 0
		// A bounce too low to show above rounding.
		unseen := jumps && math.Abs(track.slope)*gap < unseenBounce*w.cells[g.noise] && gap < bounceShare*(t-w.cells[w.began])
		if track.hurried > mostHurried || unseen {
			return true
		}
		w.cells[g.last] = t
	}
	return false
}

// blurred reports whether a guard's rate on arrival is far from the one that the step showed.
func (w *watch) blurred() (blurred bool) {
	for i := w.switches; i < len(w.guards); i++ {
		g, track := &w.guards[i], &w.tracks[i]
		if track.denseSlope == 0 {
			continue
		}
		disagrees := math.Abs(track.slope-track.denseSlope) > math.Abs(track.denseSlope)/2
		track.denseSlope = 0
		blurred = blurred || disagrees
		if disagrees {
			w.report.warn("stiff", g, "“%s” depends on the rate of a very fast variable, which cannot be computed "+
				"accurately. It may fire wrongly; put it on a slow variable.")
		}
	}
	return blurred
}

// findPassed gives a heading to each guard that acts and is past zero at the point, and reports
// whether there is any.
func (w *watch) findPassed() (found bool) {
	for i := range w.guards {
		g, track := &w.guards[i], &w.tracks[i]
		track.heading = sign(w.cells[g.value])
		if track.heading == w.cells[g.side] || !g.acts(track.heading) {
			track.heading = 0
		}
		found = found || track.heading != 0
	}
	return found
}
