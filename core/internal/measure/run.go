package measure

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
)

// overRun is what the words over the run need.
type overRun struct {
	s *lab.Setting
	// words are those over the run, and places has their indices among all.
	words  []Word
	places []int
	// paths is 0 without such words, and 1 unless the model is random.
	paths        int
	start, until float64
	crews        []*crew
}

func (o *overRun) prepare(s *lab.Setting, words []Word) (err error) {
	o.s = s
	for k, w := range words {
		if w.Kind.OverRun() {
			o.words, o.places, o.paths = append(o.words, w), append(o.places, k), 1
		}
	}
	if o.paths == 0 {
		return nil
	}
	if isRandom(s.Model) {
		o.paths = Paths.In(s.Options)
	}
	o.start, o.until, err = course.Span(s)
	return err
}

// roundRuns bounds the runs whose readings are kept at once, unless one case has more.
const roundRuns = 1 << 16

// round is some cases with all their paths. Run k is path k % paths of case k / paths.
type round struct {
	cases    []Case
	rtol     float64
	next     atomic.Int64
	readings []reading
	warnings [][]string
	finished func(run int)
}

// follow reads the words over the run.
func (b *Batch) follow(ctx context.Context) error {
	o := &b.run
	size, width := max(roundRuns/o.paths, 1), len(o.words)
	for first := 0; first < len(b.cases) && ctx.Err() == nil; first += size {
		r := &round{cases: b.cases[first:min(first+size, len(b.cases))], rtol: b.Rtol}
		r.readings, r.warnings = make([]reading, len(r.cases)*o.paths*width), make([][]string, len(r.cases))
		r.finished = func(run int) {
			if (run+1)%o.paths == 0 {
				b.done()
			}
		}
		o.carryOut(ctx, r)
		for i := range r.cases {
			for k, place := range o.places {
				b.readingsOf(first + i)[place] = o.mean(r.readings[i*o.paths*width+k:])
			}
			b.outcomes[first+i].Warnings = slices.Concat(b.outcomes[first+i].Warnings, r.warnings[i])
		}
	}
	return ctx.Err()
}

func (o *overRun) carryOut(ctx context.Context, r *round) {
	workers := runtime.GOMAXPROCS(0)
	if most := lab.Workers.In(o.s.Options); most > 0 {
		workers = min(workers, most)
	}
	workers = min(workers, (len(r.cases)*o.paths+kernel.Lanes-1)/kernel.Lanes)
	for len(o.crews) < workers {
		o.crews = append(o.crews, newCrew(o))
	}
	var group sync.WaitGroup
	for _, c := range o.crews[1:workers] {
		group.Go(func() { c.work(ctx, r) })
	}
	o.crews[0].work(ctx, r)
	group.Wait()
}

// mean averages a word over the paths, in their order. Leaving out those without a value would bias it, so one is a gap.
func (o *overRun) mean(readings []reading) reading {
	if !isRandom(o.s.Model) {
		return readings[0]
	}
	sum := 0.0
	for path := range o.paths {
		r := readings[path*len(o.words)]
		if r.gap != "" {
			return gap("on some paths " + r.gap)
		}
		sum += r.value
	}
	return reading{value: sum / float64(o.paths)}
}
