package seek

// Next to a bifurcation a motion settles ever more slowly, so each halving towards one doubles the cost of a
// sample. Only what samples cost beyond the usual is limited, so a search among ordinary ones is never cut short.

const (
	// A sample is slow beyond slowness times the survey's mean effort.
	slowness = 32
	// One part of a search may spend as much on slow samples as the survey took, or leastAllowance if that is more.
	// That is about a second.
	leastAllowance = 12e6
)

// Stamina limits the effort that one part of a search spends on slow samples. The zero value has no limit.
type Stamina struct {
	usual, allowance, spent float64
	// cut is set once something was left undone.
	cut bool
}

func staminaFor(survey []Sample) *Stamina {
	total := 0.0
	for _, a := range survey {
		total += a.Effort
	}
	return &Stamina{usual: slowness * total / float64(len(survey)), allowance: max(total, leastAllowance)}
}

// Fresh returns that of another part.
func (s *Stamina) Fresh() *Stamina { return &Stamina{usual: s.usual, allowance: s.allowance} }

// Spend books a sample's effort.
func (s *Stamina) Spend(effort float64) { s.spent += max(effort-s.usual, 0) }

// Lasts is asked before work that can be left undone.
func (s *Stamina) Lasts() bool {
	s.cut = s.cut || s.allowance > 0 && s.spent > s.allowance
	return s.allowance == 0 || s.spent <= s.allowance
}

// CutShort reports whether slow samples have ended some refinement since the last call, and begins a new part.
func (s *Search) CutShort() bool {
	cut := s.Stamina.cut
	s.Stamina = s.Stamina.Fresh()
	return cut
}
