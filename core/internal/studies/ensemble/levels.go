package ensemble

import (
	"math"

	"saltus/core/internal/lab"
)

// Unless a request sets them, the levels are these shares of a positive start value.
const extinctShare, outbreakShare = 1e-3, 10

// level is a value that a variable is watched for.
type level struct {
	variable int
	value    float64
	// side is 1 for an outbreak, and -1 for extinction.
	side float64
	set  bool
}

// gap is how far a value is from reaching the level.
func (l *level) gap(v float64) float64 { return float64(l.side * (l.value - v)) }

func levelsOf(s *lab.Setting) (levels []level, err error) {
	extinct, err := lab.ByName(ExtinctAt.In(s.Options), s.Variables, "variable")
	if err != nil {
		return nil, err
	}
	outbreak, err := lab.ByName(OutbreakAt.In(s.Options), s.Variables, "variable")
	if err != nil {
		return nil, err
	}
	for i, start := range s.Start[:len(s.Variables)] {
		v := s.Model.Variables[i]
		add := func(given map[int]float64, side, usual float64) {
			if value, set := given[i]; set {
				levels = append(levels, level{i, value, side, true})
			} else if start > 0 && !lab.NotFinite(usual) {
				levels = append(levels, level{i, usual, side, false})
			}
		}
		low := extinctShare * start
		if v.Rate == nil && whole(start) {
			// It may be a count, and then only 0 is below this.
			low = min(low, 0.5)
		}
		add(extinct, -1, low)
		add(outbreak, 1, outbreakShare*start)
	}
	return levels, nil
}

func whole(v float64) bool { return v == math.Round(v) && math.Abs(v) < 1<<50 }
