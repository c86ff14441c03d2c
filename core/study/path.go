package study

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

const (
	// Each step is drawn with samplesPerStep segments or more, and a whole run with samplesPerRun.
	samplesPerStep = 6
	samplesPerRun  = 1500
	// A path is thinned at maxSamples, or sooner if they would hold over maxSampled numbers.
	maxSamples, maxSampled = 400_000, 20_000_000
)

// sampler collects a Path.
type sampler struct {
	Path
	params, state []float64
	quantities    *kernel.Function
	// spacing is the longest time between samples. Only one in stride is taken.
	spacing         float64
	stride, skipped int
	// shift is added to the times that are listed.
	shift float64
}

func newSampler(s *setting, start float64, state []float64, length float64) *sampler {
	p := &sampler{params: s.params, state: make([]float64, len(state)), spacing: length / samplesPerRun, stride: 1}
	p.Names, p.Jumps = s.names(), []int{}
	var quantities []*expr.Node
	for _, q := range s.model.Quantities {
		quantities = append(quantities, q.Value)
	}
	p.quantities, p.Values = kernel.NewFunction(quantities), make([]Numbers, len(p.Names))
	p.add(start, state)
	return p
}

func (p *sampler) add(t float64, state []float64) {
	p.T = append(roomy(p.T), t+p.shift)
	for k, v := range state {
		p.Values[k] = append(roomy(p.Values[k]), v)
	}
	for k, v := range p.quantities.At(t, state, p.params) {
		p.Values[len(state)+k] = append(roomy(p.Values[len(state)+k]), v)
	}
}

func (p *sampler) flow(step hybrid.Step) {
	segments := max(samplesPerStep, math.Ceil((step.To-step.From)/p.spacing))
	for k := 1.0; k <= segments; k++ {
		if p.skipped++; p.skipped >= p.stride {
			p.skipped = 0
			p.add(step.At(k/segments, p.state), p.state)
		}
	}
	if len(p.T)-2*len(p.Jumps) > min(maxSamples, maxSampled/len(p.Names)) {
		p.thin()
	}
}

func (p *sampler) jumps(now *hybrid.Instant) {
	for _, firing := range now.Firings {
		p.jump(now.Arrival.T, firing)
	}
}

func (p *sampler) jump(t float64, event hybrid.Firing) {
	last := len(p.T) - 1
	// The sample at the end of the flow differs from the exact one by rounding only.
	if p.skipped == 0 && last > 0 && (len(p.Jumps) == 0 || p.Jumps[len(p.Jumps)-1] != last) {
		p.truncate(last)
	}
	p.add(t, event.Before)
	p.Jumps, p.skipped = append(p.Jumps, len(p.T)), 0
	p.add(t, event.After)
}

func (p *sampler) truncate(length int) {
	p.T = p.T[:length]
	for k := range p.Values {
		p.Values[k] = p.Values[k][:length]
	}
}

// thin drops every other sample, except on either side of a jump, and halves the rate to come.
func (p *sampler) thin() {
	kept, jump := 0, 0
	for i := range p.T {
		atJump := jump < len(p.Jumps) && i >= p.Jumps[jump]-1
		if i%2 == 1 && !atJump && i < len(p.T)-1 {
			continue
		}
		if atJump && i == p.Jumps[jump] {
			p.Jumps[jump] = kept
			jump++
		}
		p.T[kept] = p.T[i]
		for _, values := range p.Values {
			values[kept] = values[i]
		}
		kept++
	}
	p.truncate(kept)
	p.stride *= 2
}
