package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/lab"
)

const (
	// After the first search come rounds of perRound, and unless more are asked for at most mostRounds.
	perRound, mostRounds = 16, 8
	// No further round begins once the searches have taken budget steps, each counted for every variable and slope.
	budget = 40_000_000
	// listed is how many minima are refined and reported.
	listed = 5
)

// exploration is what the searches have found.
type exploration struct {
	// minima are distinct, with the best first.
	minima      []minimum
	tries, work int
	// idle counts the rounds since the best was last improved.
	idle int
}

func (e *exploration) best() minimum {
	if len(e.minima) == 0 {
		return minimum{sum: math.Inf(1)}
	}
	return e.minima[0]
}

func (p *problem) explore(ctx context.Context) (*exploration, error) {
	const searching = 0.9
	e, asked := &exploration{}, Tries.In(p.Options)
	most := cmp.Or(asked, 1+perRound*mostRounds)
	for count := 1; count > 0 && (asked > 0 || !p.isEnough(e)); count = min(max(perRound, asked/mostRounds), most-e.tries) {
		before, first := e.best(), e.tries
		p.Stage(searching * float64(first+count) / float64(most))
		found, err := p.inParallel(ctx, count, func(ctx context.Context, k int) (minimum, error) { return p.attempt(ctx, first+k, before.x) })
		if err != nil {
			return nil, err
		}
		if first == 0 {
			p.limitSteps(found[0])
		}
		for _, m := range found {
			e.tries, e.work = e.tries+1, e.work+m.work
		}
		e.minima = p.distinct(append(e.minima, found...), rough.Offset)
		if e.idle++; e.best().sum < before.sum && !areLevel(e.best(), before, rough.Offset) {
			e.idle = 0
		}
	}
	return e, p.refineBest(ctx, e)
}

// limitSteps keeps later searches from spending their time on wild values, such as a period near 0.
func (p *problem) limitSteps(first minimum) {
	const least, times, perSample, ifFailed = 600, 10, 8, 20_000
	if first.x == nil {
		first.steps = min(first.steps, ifFailed)
	}
	p.mostSteps = max(least, times*first.steps, perSample*len(p.times))
	if p.Model.Generation() >= 0 {
		p.mostSteps = 0
	}
}

// isEnough reports whether more searches are unlikely to find anything better, or would take too long.
func (p *problem) isEnough(e *exploration) bool {
	best := e.best()
	switch {
	case e.tries == 0:
		return false
	case e.work*len(p.Variables)*(1+len(p.unknowns)) > budget && e.tries > 1:
		return true
	case !best.settled:
		return false
	case p.jumps:
		return e.idle >= 2
	}
	// Residuals say little if they are few, or if the data themselves alternate as a map's may.
	const telling = 20
	return e.tries > 1 || best.rank == len(p.unknowns) && len(p.data) >= len(p.unknowns)+telling && p.Model.Generation() < 0 && p.observesAll()
}

// observesAll reports whether each variable has data. One that has none can make up for quite other values, as when
// the rates of absorption and elimination are exchanged.
func (p *problem) observesAll() bool {
	for i := range p.Model.Declared() {
		if !slices.ContainsFunc(p.data, func(d datum) bool { return p.outputOf(d.series) == i }) {
			return false
		}
	}
	return true
}

func (p *problem) inParallel(ctx context.Context, count int, search func(context.Context, int) (minimum, error)) ([]minimum, error) {
	answers, err := p.SolveBatch(ctx, lab.Batch{Tasks: count, Solve: func(ctx context.Context, from, to int) (answers []lab.Answer, err error) {
		for k := from; k < to; k++ {
			m, err := search(ctx, k)
			if err != nil {
				return nil, err
			}
			answers = append(answers, m.answer())
		}
		return answers, nil
	}})
	found := make([]minimum, len(answers))
	for k, answer := range answers {
		found[k] = minimumOf(answer)
	}
	return found, err
}

func (p *problem) refineBest(ctx context.Context, e *exploration) error {
	// A tighter tolerance takes more steps.
	const finer = 10
	// A search that has not converged, or in which an unknown has lost its effect, has found no minimum worth listing.
	var chosen []minimum
	for i, m := range e.minima {
		if len(chosen) < listed && (i == 0 || m.converged && m.rank >= e.minima[0].rank) {
			chosen = append(chosen, m)
		}
	}
	p.mostSteps *= finer
	p.Stage(1)
	refined, err := p.inParallel(ctx, len(chosen), func(ctx context.Context, k int) (minimum, error) { return p.refine(ctx, chosen[k]) })
	if err != nil {
		return err
	}
	for k := range refined {
		refined[k].found = chosen[k].found
	}
	if e.minima = p.distinct(refined, rough.Offset/10); len(e.minima) > 0 {
		return nil
	}
	m := p.newMisfit(ctx, p.Rtol)
	defer m.release()
	reason := m.failure(p.present)
	return cmp.Or(ctx.Err(), lab.BadInput("The model cannot be compared with the data from any of %s. At the present values: %s", lab.Plural(e.tries, "start"), reason))
}

// areLevel reports whether two sums are the same, for searches that ended at an offset.
func areLevel(a, b minimum, offset float64) bool {
	const margin = 30
	return math.Abs(a.sum-b.sum) <= float64(margin*offset*offset*min(a.sum, b.sum))+float64(margin*max(a.noise, b.noise))
}

// distinct sorts minima, and merges those that are the same or lie in one level valley. Of those that are as good as
// the best, such as the aliases of a frequency, the nearest to the present values comes first.
func (p *problem) distinct(all []minimum, offset float64) (kept []minimum) {
	const apart = 0.02
	all = slices.DeleteFunc(all, func(m minimum) bool { return m.x == nil })
	slices.SortStableFunc(all, func(a, b minimum) int { return cmp.Compare(a.sum, b.sum) })
	level := 0
	for level < len(all) && areLevel(all[0], all[level], offset) {
		level++
	}
	slices.SortStableFunc(all[:level], func(a, b minimum) int {
		if a.converged != b.converged {
			return map[bool]int{true: -1, false: 1}[a.converged]
		}
		return cmp.Compare(p.distance(a.x, p.present), p.distance(b.x, p.present))
	})
	for _, m := range all {
		same := slices.IndexFunc(kept, func(k minimum) bool {
			return areLevel(k, m, offset) && (min(k.rank, m.rank) < len(m.x) || p.distance(k.x, m.x) < apart)
		})
		if same >= 0 {
			kept[same].found += m.found
		} else {
			kept = append(kept, m)
		}
	}
	return kept
}

// distance adds up relative differences.
func (p *problem) distance(a, b []float64) (sum float64) {
	for j := range a {
		sum += math.Abs(a[j]-b[j]) / max(math.Abs(a[j]), math.Abs(b[j]), p.sizes[j])
	}
	return sum
}
