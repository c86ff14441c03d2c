package course

// Foresee says that the path is to have all of its length, so that room can be made for it in one go.
func (p *Sampler) Foresee() { p.foreseen = true }

// mostFlowing is the number of samples away from jumps at which a path is thinned.
func (p *Sampler) mostFlowing() int { return min(maxSamples, maxSampled/len(p.Names)) }

// grow makes room in a path that is full at the time t. Doubling to the end would take up to four
// times the path's size, garbage included. So once the pace is known, it is trusted.
func (p *Sampler) grow(t float64) {
	const (
		least = 64
		// A forecast may multiply the room by boldest at most, and has a margin.
		boldest, margin = 16, 1.08
	)
	count := len(p.T)
	samples, jumps := max(2*count, least), len(p.Jumps)
	if ahead := margin * p.length / (t - p.start); p.foreseen && count >= least && ahead >= 1 {
		jumping, flowing := ahead*float64(jumps), ahead*float64(count-2*jumps)
		if !p.Points {
			flowing = min(flowing, float64(p.mostFlowing()+2*samplesPerRun))
		}
		if forecast := flowing + 2*jumping; forecast <= boldest*float64(count) {
			samples, jumps = max(int(forecast), count+count/4), int(jumping)
		}
	}
	p.T, p.Jumps = withRoom(p.T, samples), withRoom(p.Jumps, jumps)
	for k := range p.width() {
		*p.column(k) = withRoom(*p.column(k), samples)
	}
}

func withRoom[List ~[]E, E any](list List, room int) List {
	if room <= cap(list) {
		return list
	}
	return append(make(List, 0, room), list...)
}
