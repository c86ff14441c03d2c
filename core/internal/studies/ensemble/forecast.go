package ensemble

// The pace of a path is gauged after firstGauge steps, and whenever they have doubled since.
const firstGauge = 1 << 18

// forecast foresees the steps of one path, so that one which grows without bound is known early.
type forecast struct {
	// The next gauge is due after so many steps. The last was after steps, at the time t.
	due, steps int
	t          float64
	// most is the highest forecast so far, of which told has been handed out.
	most, told int64
}

func (f *forecast) gauge(steps int, t, until float64) {
	if f.steps > 0 && t > f.t {
		f.most = max(f.most, int64(steps)+int64(min(float64(steps-f.steps)*((until-t)/(t-f.t)), 10*mostSteps)))
	}
	f.due, f.steps, f.t = 2*steps, steps, t
}

// rise returns how much the forecast has grown since the last call, given the steps taken.
func (f *forecast) rise(steps int) int64 {
	told := f.told
	f.told = max(f.most, int64(steps))
	return f.told - told
}
