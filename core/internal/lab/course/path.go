package course

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
)

// WithPath asks for a Path.
var WithPath = option.Of[bool]{Name: "path", Help: "Give the trajectory too, sampled closely enough to draw."}

// Path samples a trajectory closely enough to be drawn with straight lines.
type Path struct {
	// Names lists the variables, then the named quantities.
	Names []string  `json:"names"`
	T     []float64 `json:"t"`
	// Values[k][i] is Names[k] at T[i].
	Values []lab.Numbers `json:"values"`
	// Jumps lists each i for which sample i is the state just after an impulse, and sample i-1
	// the state just before it.
	Jumps []int `json:"jumps"`
}

const (
	// Each step is drawn with samplesPerStep segments or more, and a whole run with samplesPerRun.
	samplesPerStep = 6
	samplesPerRun  = 1500
	// A path is thinned at maxSamples, or sooner if they would hold over maxSampled numbers.
	maxSamples, maxSampled = 400_000, 20_000_000
)

// Sampler collects a Path.
type Sampler struct {
	Path
	params, state []float64
	quantities    *kernel.Function
	// spacing is the longest time between samples. Only one in stride is taken.
	spacing         float64
	stride, skipped int
	// Shift is added to the times that are listed.
	Shift float64
}

// NewSampler begins a path of about the given length in time.
func NewSampler(s *lab.Setting, start float64, state []float64, length float64) *Sampler {
	p := &Sampler{params: s.Params, state: make([]float64, len(state)), spacing: length / samplesPerRun, stride: 1}
	p.Names, p.Jumps = s.Names(), []int{}
	var quantities []*expr.Node
	for _, q := range s.Model.Quantities {
		quantities = append(quantities, q.Value)
	}
	p.quantities, p.Values = kernel.NewFunction(quantities), make([]lab.Numbers, len(p.Names))
	p.add(start, state)
	return p
}

func (p *Sampler) add(t float64, state []float64) {
	p.T = append(lab.Roomy(p.T), t+p.Shift)
	for k, v := range state {
		p.Values[k] = append(lab.Roomy(p.Values[k]), v)
	}
	for k, v := range p.quantities.At(t, state, p.params) {
		p.Values[len(state)+k] = append(lab.Roomy(p.Values[len(state)+k]), v)
	}
}

// Flow samples a step.
func (p *Sampler) Flow(step hybrid.Step) {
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

// Entry returns Names[k] at the time t, which is a share of the way through a step, and adds nothing to the path.
func (p *Sampler) Entry(k int, t float64, step hybrid.Step, share float64) float64 {
	step.At(share, p.state)
	if k < len(p.state) {
		return p.state[k]
	}
	return p.quantities.At(t, p.state, p.params)[k-len(p.state)]
}

// Instant samples both sides of each jump.
func (p *Sampler) Instant(now *hybrid.Instant) {
	for _, firing := range now.Firings {
		p.jump(now.Arrival.T, firing)
	}
}

func (p *Sampler) jump(t float64, event hybrid.Firing) {
	last := len(p.T) - 1
	// The sample at the end of the flow differs from the exact one by rounding only.
	if p.skipped == 0 && last > 0 && (len(p.Jumps) == 0 || p.Jumps[len(p.Jumps)-1] != last) {
		p.truncate(last)
	}
	p.add(t, event.Before)
	p.Jumps, p.skipped = append(p.Jumps, len(p.T)), 0
	p.add(t, event.After)
}

func (p *Sampler) truncate(length int) {
	p.T = p.T[:length]
	for k := range p.Values {
		p.Values[k] = p.Values[k][:length]
	}
}

// thin drops every other sample, except on either side of a jump, and halves the rate to come.
func (p *Sampler) thin() {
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
