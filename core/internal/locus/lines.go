package locus

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"saltus/core/internal/steady"
)

// lineShares place the lines that give seeds, each way. The outer ones are just inside the box, since
// a model is often degenerate on its edge, and the inner ones avoid round values for the same reason.
var lineShares = [...]float64{0.0007, 0.1473, 0.3181, 0.4907, 0.6653, 0.8419, 0.9993}

// strides thin out the searches for equilibria on the lines along each parameter, which would be
// nearly all the cost. Those along the second also start from where they cross those along the first.
var strides = [2]int{4, 9}

// linesShare of the progress goes to the lines, which cost more than the curves.
const linesShare = 0.7

// diagrams returns those of the lines along the first parameter, and then along the second.
func (s Survey) diagrams(ctx context.Context) []*steady.Diagram {
	var diagrams []*steady.Diagram
	for along := 0; along < len(s.Box) && ctx.Err() == nil; along++ {
		var lines []steady.Survey
		for k := range lineShares {
			lines = append(lines, s.line(along, k, diagrams))
		}
		diagrams = append(diagrams, s.followAll(ctx, lines, len(diagrams))...)
	}
	return diagrams
}

// held is the value of the other parameter on a line.
func (s Survey) held(along, k int) float64 {
	across := s.Box[1-along]
	return across[0] + lineShares[k]*(across[1]-across[0])
}

// line returns the survey along one, given the diagrams of those that cross it.
func (s Survey) line(along, k int, crossing []*steady.Diagram) steady.Survey {
	line, other := s.Flow, s.Params[1-along]
	line.Param, line.Low, line.High = s.Params[along], s.Box[along][0], s.Box[along][1]
	line.Params, line.Also, line.Progress = slices.Clone(line.Params), []int{other}, nil
	line.Params[other] = s.held(along, k)
	// Neighbours search at different values, so that all are spread over the box.
	line.Stride, line.Offset = strides[along], (2*along+1)*k%strides[along]
	for j, d := range crossing {
		for _, b := range d.Branches {
			for _, n := range b.At(s.held(along, k)) {
				line.Known = append(line.Known, &steady.Node{Value: s.held(1-along, j), State: n.State})
			}
		}
	}
	return line
}

// followAll uses all workers, after so many lines are done.
func (s Survey) followAll(ctx context.Context, lines []steady.Survey, done int) []*steady.Diagram {
	diagrams := make([]*steady.Diagram, len(lines))
	var next atomic.Int64
	var lock sync.Mutex
	work := func() {
		for k := int(next.Add(1)) - 1; k < len(lines) && ctx.Err() == nil; k = int(next.Add(1)) - 1 {
			// Its only error is that of ctx.
			diagrams[k], _ = steady.Follow(ctx, lines[k])
			lock.Lock()
			done++
			s.Progress(linesShare * float64(done) / float64(2*len(lines)))
			lock.Unlock()
		}
	}
	var group sync.WaitGroup
	for range min(cmp.Or(s.Workers, runtime.GOMAXPROCS(0)), len(lines)) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return diagrams
}
