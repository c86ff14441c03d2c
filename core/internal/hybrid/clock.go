package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/hybrid/agenda"
)

// reset puts the clocks on the agenda, for a run that ends at the time until.
func (p *passage) reset(until float64) {
	if period := p.cells[p.season]; p.Model.Period != nil && !(period > 0 && finite(period)) {
		p.report.end(Undefined, "The period of the seasons is %.6g, but it must be a positive number.", period)
	}
	p.until = until
	clear(p.turns)
	p.agenda.Reset(p.cells[p.began])
	for i := range p.Impulses {
		if p.Impulses[i].Clock != nil {
			p.wind(i)
		}
	}
}

func (p *passage) wind(impulse int) {
	declared, schedule := &p.Impulses[impulse], p.impulses[impulse].schedule
	p.times = slices.Grow(p.times[:0], len(schedule))[:len(schedule)]
	times, periodic := p.times, declared.Clock.Every != nil
	p.cells.Load(times, schedule)
	if slices.ContainsFunc(times, math.IsNaN) {
		p.report.end(Undefined, "A time in “%s” is undefined.", declared.Text)
	} else if periodic && (times[0] <= 0 || math.IsInf(times[0], 0)) {
		p.report.end(Undefined, "The period in “%s” is %.6g, but it must be a positive number.", declared.Text, times[0])
	}
	lag := 0.0
	if declared.Lag != nil && !p.Waits(impulse) {
		lag = p.cells[p.impulses[impulse].lag]
	}
	switch {
	case !periodic:
		// An occasion before t = 0 has no jump.
		times = slices.DeleteFunc(times, func(t float64) bool { return lag > 0 && t < 0 })
		for i := range times {
			times[i] += lag
		}
		p.agenda.At(impulse, times...)
	case declared.Clock.From != nil:
		beat := agenda.Beat{Every: times[0], Origin: times[1] + lag, Last: times[2] + lag}
		if lag > 0 {
			beat.Skip = max(0, math.Ceil(-(times[1]+agenda.Rounding(times[1]))/times[0]))
		}
		p.agenda.Repeat(impulse, beat)
	default:
		p.agenda.Repeat(impulse, agenda.Beat{Every: times[0], Origin: lag, Skip: 1, Last: times[2] + lag})
	}
}

// aim makes steps stop at what is due next, or at the end.
func (p *passage) aim() {
	stop := p.agenda.Next()
	if p.waiting != nil {
		stop = min(stop, p.waiting.next())
	}
	if p.remembers() {
		stop = min(stop, p.memory.nextEcho())
	}
	if p.lucky() {
		_, due := p.luck.soonest()
		stop = min(stop, due)
	}
	if !(stop < p.until-agenda.Rounding(stop)) {
		stop = p.until
	}
	p.cells[p.trial.Stop] = stop
}
