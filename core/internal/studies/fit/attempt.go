package fit

import (
	"context"
	"math"

	"saltus/core/internal/chance"
	"saltus/core/internal/lab"
	"saltus/core/internal/squares"
)

// roughRtol is the solver's tolerance until the best minima are known.
const roughRtol = 1e-6

// How far a search goes on a part of the data, on all of them, and in the two stages of refining.
var (
	glance = squares.Settings{Offset: 0.1, Evaluations: 10, Cautious: true}
	rough  = squares.Settings{Offset: 3e-3, Evaluations: 60}
	closer = squares.Settings{Offset: 3e-6, Evaluations: 8}
	fine   = squares.Settings{Offset: 3e-7, Evaluations: 400}
)

// minimum is where a search ended.
type minimum struct {
	// x is nil if the search found no values at which the model reaches all the data.
	x   []float64
	sum float64
	// noise is by how much the sum may be off.
	noise             float64
	converged, fenced bool
	// settled says that the residuals leave little for another minimum to explain.
	settled bool
	// rank counts the directions in which the misfit changes.
	rank int
	// work counts the steps of all its runs, and steps those of the last.
	work, steps int
	// found counts the searches that ended here.
	found int
}

func (m minimum) answer() lab.Answer {
	flag := map[bool]float64{true: 1}
	head := []float64{m.sum, m.noise, flag[m.converged], flag[m.fenced], flag[m.settled], float64(m.rank), float64(m.work), float64(m.steps)}
	return lab.Answer{Numbers: append(head, m.x...)}
}

func minimumOf(a lab.Answer) minimum {
	n := a.Numbers
	m := minimum{
		sum: n[0], noise: n[1], converged: n[2] == 1, fenced: n[3] == 1, settled: n[4] == 1,
		rank: int(n[5]), work: int(n[6]), steps: int(n[7]), found: 1,
	}
	if len(n) > 8 {
		m.x = n[8:]
	}
	return m
}

// attempt is rough search number k. The first goes straight down from the present values. Of the later ones, a quarter
// begin near the best so far, and half take in the data bit by bit: over many cycles the misfit has a minimum for each
// cycle that the model gains or loses, but over the first it has few.
func (p *problem) attempt(ctx context.Context, k int, best []float64) (minimum, error) {
	const draws, shortest, longest = 12, 0.05, 0.4
	m := p.newMisfit(ctx, max(roughRtol, p.Rtol))
	defer m.release()
	if k == 0 {
		return m.descend(p.present, rough)
	}
	d := &dice{stream: chance.NewStream(p.Seed, k, chance.ForStart)}
	if k%2 == 1 {
		m.use(min(max(int(d.between(shortest, longest)*float64(len(p.data))), len(p.unknowns)+2), len(p.data)))
	}
	var x []float64
	var err error
	switch {
	case k <= 2:
		x = p.informed()
	case k%4 == 0 && best != nil:
		x = p.around(best, d)
	default:
		x, err = m.bestOf(draws, func() []float64 { return p.anywhere(d, best == nil) })
	}
	if x != nil {
		x, err = m.approach(x)
	}
	if x == nil {
		return m.minimumAt(nil), err
	}
	return m.descend(x, rough)
}

// approach fits ever more of the data, and leaves all of them in use. It returns nil if a run fails.
func (m *misfit) approach(x []float64) ([]float64, error) {
	const growth, patience = 1.6, 3
	settings := glance
	settings.Tame = m.jumps
	for settings.Evaluations *= patience; len(m.part) < len(m.data) || m.jumps; settings.Evaluations = glance.Evaluations {
		found, err := m.Minimize(x, settings)
		if found == nil {
			return nil, err
		}
		if x = found.X; len(m.part) == len(m.data) {
			break
		}
		m.use(min(int(math.Ceil(growth*float64(len(m.part)))), len(m.data)))
	}
	return x, nil
}

func (m *misfit) descend(x []float64, settings squares.Settings) (minimum, error) {
	found, err := m.Minimize(x, settings)
	return m.minimumAt(found), err
}

func (m *misfit) minimumAt(found *squares.Result) minimum {
	result := minimum{work: m.work}
	if m.latest != nil {
		result.steps = m.latest.Work
	}
	if found == nil {
		return result
	}
	result.x, result.sum, result.converged, result.fenced = found.X, found.Sum(), found.Converged, found.Fenced
	result.noise = m.Uncertainty(result.sum)
	linear := m.Linearize(found.Point, nil, nil)
	for _, effect := range linear.Effects {
		if effect > linear.Least {
			result.rank++
		}
	}
	result.settled = found.Converged && m.patternOf(found.Residuals).isSettled()
	return result
}

// refine goes on from a rough minimum at the setting's tolerance.
func (p *problem) refine(ctx context.Context, from minimum) (minimum, error) {
	m := p.newMisfit(ctx, p.Rtol)
	defer m.release()
	if !p.jumps && p.Rtol < roughRtol {
		// Most of the remaining steps can be taken with cheap runs.
		m.rtol = roughRtol
		near, err := m.descend(from.x, closer)
		if m.rtol = p.Rtol; err != nil {
			return near, err
		}
		if near.x != nil {
			from = near
		}
	}
	return m.descend(from.x, fine)
}
