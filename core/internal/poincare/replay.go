package poincare

import "saltus/core/internal/hybrid"

// Replay follows a return or a leg once more, without tangents, and shows its steps and instants.
func (m *Map) Replay(ret *Return, onStep func(hybrid.Step), onInstant func(*hybrid.Instant)) {
	// It stops this share of the flight short of its end, where the next one begins.
	const short = 1e-12
	// One that takes slowdown times as many steps as at first has gone astray.
	const slowdown = 10
	r, from := m.plain(), hybrid.Snapshot{Point: ret.From.Point}
	from.T = ret.began
	if !ret.From.IsWaypoint() && ret.Problem.Maxima == nil && r.Model.LastReturning() >= 0 {
		from.Entry = &ret.From.Entry
	}
	r.OnStep = onStep
	r.Resume(ret.Problem.Setting, &from, from.T+(1-short)*ret.Flight)
	for pause := r.Advance(); pause != hybrid.AtEnd && r.Work < maxLegSteps+slowdown*ret.Steps; pause = r.Advance() {
		if pause == hybrid.AtInstant {
			onInstant(&r.Instant)
		}
	}
}
