package hybrid

import "saltus/core/internal/kernel"

// Solver holds the runs that can advance abreast. It is not for concurrent use.
type Solver struct {
	Runs [kernel.Lanes]*Run
}

// NewSolver returns a solver whose runs have not started.
func (s *System) NewSolver() *Solver {
	machine := s.program.NewMachine()
	solver := &Solver{}
	for i := range solver.Runs {
		ln := lane{System: s, machine: machine, index: i, cells: machine.Lane(i), exponents: make([]int, len(s.variables))}
		if whole && s.delayed != nil {
			ln.memory = &memory{lane: ln}
		}
		if whole && s.random != nil {
			ln.luck = newLuck(ln)
		}
		solver.Runs[i] = newRun(ln)
	}
	return solver
}

// Drive advances the runs in the first lanes abreast. At each pause it calls paused, which may
// start that lane's run afresh, and returns false to retire it. Drive returns once all have
// retired. Each run does exactly what it would do alone.
func (s *Solver) Drive(lanes int, paused func(lane int, pause Pause) bool) {
	var active uint
	serve := func(r *Run, pause Pause) {
		for pause != flowing {
			if !paused(r.index, pause) {
				active &^= 1 << r.index
				r.park()
				return
			}
			pause = r.prepare()
		}
	}
	for lane, r := range s.Runs {
		if lane >= lanes {
			r.park()
			continue
		}
		active |= 1 << lane
		serve(r, r.prepare())
	}
	for first := s.Runs[0]; active != 0; {
		for lane := 0; first.needsFeeding() && lane < lanes; lane++ {
			if active>>lane&1 == 1 {
				s.Runs[lane].feed()
			}
		}
		first.machine.RunAbreast(first.step, active)
		for lane, r := range s.Runs {
			if active>>lane&1 == 1 && r.cells[r.attention] != 0 {
				serve(r, r.attend())
			}
		}
	}
}

// park keeps a lane from moving, so that it neither asks for attention nor slows the others down
// with subnormal numbers.
func (r *Run) park() {
	c, d := r.cells, r.trial
	c[r.live], c[d.Accepted], c[d.Stop] = 0, 0, c[d.T]
}
