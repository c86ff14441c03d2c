package attractor

import (
	"math"

	"saltus/core/internal/hybrid"
)

// swing is the record of one density's ups and downs, as binary logarithms, at the pauses of a run.
type swing struct {
	rising bool
	// extreme is the farthest that it has gone since it last turned.
	extreme float64
	// peaks and troughs hold the latest, newest first, and count says how many troughs there were.
	peaks, troughs [3]float64
	count          int
	// streak counts the latest peaks that each rose above the one before, after a deeper trough.
	// base is the highest peak before those.
	streak int
	base   float64
	// deepened counts the latest troughs that were each lower than the one before, and than all earlier.
	deepened int
	lowest   float64
}

// swings has one for each variable.
type swings []swing

const (
	// turnDepth is how far a density must come back for that to be a turn: a factor of 2.
	turnDepth = 1
	// farDepth is a trough, of about 1e-100, at which only the linear terms near saddles can matter.
	farDepth = 330
	// roughness bounds the error of roughLog, and that of sampling a peak at the pauses.
	roughness = 0.5
	// A peak has risen only by more than the error of roughLog.
	leastRise = roughness / 4
)

// roughLog is the binary logarithm of a variable to within 0.09, at a fraction of the cost.
func roughLog(p *hybrid.Point, i int) float64 {
	return float64(int64(math.Float64bits(p.Mantissa[i])&^(1<<63)))/(1<<52) - 1023 + float64(p.Exponent[i])
}

// note takes in a density's level, and reports whether it has just come back from a trough.
func (s *swing) note(level float64) (cameBack bool) {
	if s.rising == (level > s.extreme) {
		s.extreme = level
		return false
	}
	if math.Abs(level-s.extreme) < turnDepth {
		return false
	}
	if s.rising {
		s.streak++
		if s.count == 0 || s.extreme < s.peaks[0]+leastRise || s.count > 1 && s.troughs[0] > s.troughs[1] {
			s.streak, s.base = 0, max(s.extreme, s.base, s.peaks[0])
		}
		s.peaks = [3]float64{s.extreme, s.peaks[0], s.peaks[1]}
	} else {
		s.deepened++
		if s.count == 0 || s.extreme >= s.lowest {
			s.deepened = 0
		}
		if s.count == 0 || s.extreme < s.lowest {
			s.lowest = s.extreme
		}
		s.troughs, s.count = [3]float64{s.extreme, s.troughs[0], s.troughs[1]}, s.count+1
	}
	s.extreme, s.rising = level, !s.rising
	return s.rising
}

func (s *swing) depth(k int) float64 { return s.peaks[0] - s.troughs[k] }

// heteroclinic reports whether the troughs deepen ever faster between peaks that stay the same.
func (s *swing) heteroclinic() bool {
	const (
		// Peaks are the same if they differ by less than this, one and two swings apart.
		nextPeak, laterPeak = 4 * roughness, 8 * roughness
		// Troughs that deepen by less than the share leastGain may be levelling off on a cycle.
		leastGain = 0.01
		// Chaos seldom sets a run of so many records.
		run = 5
	)
	gain, earlier := s.depth(0)-s.depth(1), s.depth(1)-s.depth(2)
	level := math.Abs(s.peaks[0]-s.peaks[1]) < nextPeak && math.Abs(s.peaks[0]-s.peaks[2]) < laterPeak
	return s.count >= 3 && s.streak < 2 && level && s.depth(0) > farDepth && earlier > leastGain*s.depth(1) && gain > earlier && s.deepened >= min(s.count-1, run)
}

// heteroclinic returns a density that shows that motion, or -1.
func (all swings) heteroclinic() int {
	for i := range all {
		if all[i].heteroclinic() {
			return i
		}
	}
	return -1
}

func (all swings) deepening(i int) float64 { return all[i].depth(0) / all[i].depth(1) }

// growing returns a density whose peaks have risen, swing by swing, to a million times their height,
// with troughs of 1e-100 between them. It is -1 if there is none.
func (all swings) growing() int {
	// millionfold is a binary logarithm. One or two rises may be a transient, so a run is needed.
	const millionfold, run = 20, 3
	for i, s := range all {
		if s.streak >= run && s.peaks[0] > s.base+millionfold && s.peaks[0]-min(s.troughs[0], s.extreme) > farDepth {
			return i
		}
	}
	return -1
}
