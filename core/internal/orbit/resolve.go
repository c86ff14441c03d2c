package orbit

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/floquet"
	"saltus/core/internal/poincare"
)

// Spectrum is an orbit's multipliers, right in their leading digits however small they are.
type Spectrum struct {
	Multipliers []floquet.Multiplier
	// Values has them as plain numbers, among which the tiniest underflow to 0.
	Values []complex128
	// Disagreement is a sentence, if two methods gave different answers.
	Disagreement string
}

// Resolves reports whether one of the orbit's multipliers stands clear of the monodromy's error.
func (o *Orbit) Resolves(mu complex128) bool { return cmplx.Abs(mu) > o.resolution() }

const (
	// A multiplier is resolved if it is clearance times the monodromy's error. As a share of the largest,
	// that limit is kept between fewestDigits, below which factors give more digits, and coarsest.
	clearance, fewestDigits, coarsest = 20, 1e-5, 1e-2
	// Two methods may differ by agreementMargin times that limit, since a false alarm discredits both.
	agreementMargin = 10
)

// resolution is the size below which an eigenvalue of the monodromy has too few digits.
func (o *Orbit) resolution() float64 {
	return min(max(fewestDigits, clearance*o.shot.tangentError()), coarsest) * o.size()
}

// agreement is how far two methods may differ in a multiplier.
func (o *Orbit) agreement() float64 { return agreementMargin * o.resolution() }

func (o *Orbit) size() float64 {
	if len(o.Multipliers) == 0 {
		return 1
	}
	return max(1, cmplx.Abs(o.Multipliers[0]))
}

// Spectrum returns the orbit's. The monodromy gives the large multipliers, and Liouville's formula
// one more. If several are small, the cycle is taken apart into factors.
func (o *Orbit) Spectrum(effort floquet.Effort) Spectrum {
	s := Spectrum{Values: o.shot.eigenvalues()}
	for _, mu := range s.Values {
		s.Multipliers = append(s.Multipliers, floquet.MultiplierOf(mu))
	}
	switch last := len(s.Values) - 1; {
	case last < 0 || cmplx.IsNaN(s.Values[0]):
	case (last == 0 || o.Resolves(s.Values[last-1])) && !o.unfactored():
		o.closeByVolume(&s)
	default:
		o.resolveByFactors(&s, effort)
	}
	// A held value that the section overwrites adds a zero, which is no multiplier.
	for range o.shot.m.Run.Held {
		if last := len(s.Values) - 1; last >= 0 && (math.IsInf(s.Multipliers[last].Log, -1) || s.Multipliers[last].Bound) {
			s.Multipliers, s.Values = s.Multipliers[:last], s.Values[:last]
		}
	}
	return s
}

func (o *Orbit) unfactored() bool {
	return slices.ContainsFunc(o.Returns, func(ret *poincare.Return) bool { return ret.Unfactored })
}

func (s *Spectrum) set(i int, m floquet.Multiplier) { s.Multipliers[i], s.Values[i] = m, m.Value() }

// noisy is a size that the monodromy's error can reach where a cycle stretches greatly before it
// contracts, as a canard does.
const noisy = 1e-3

// volume is the product of the multipliers, by Liouville's formula.
func (s *shot) volume() floquet.Multiplier {
	volume := floquet.Multiplier{Turn: 1}
	for _, ret := range s.returns {
		log, sign := s.m.Volume(ret)
		// The speeds would cancel on an exact cycle. Next to a tangency, its last miss makes them differ.
		if ratio := ret.CrossingSpeed() / ret.ArrivalSpeed(); ratio > 0 && !math.IsInf(ratio, 0) {
			log += math.Log(ratio)
		}
		volume.Log, volume.Turn = volume.Log+log, volume.Turn*complex(sign, 0)
	}
	return volume
}

// closeByVolume checks the last multiplier against Liouville's formula, and takes it from there if
// it is small. In the plane that is the criterion of Simeonov and Bainov.
func (o *Orbit) closeByVolume(s *Spectrum) {
	last, left := len(s.Values)-1, o.shot.volume()
	for _, m := range s.Multipliers[:last] {
		left.Log, left.Turn = left.Log-m.Log, left.Turn*cmplx.Conj(m.Turn)
	}
	mu := s.Values[last]
	agree := cmplx.Abs(left.Value()-mu) <= o.agreement()
	small := !o.Resolves(mu) || !o.Resolves(left.Value())
	if !agree {
		small = max(cmplx.Abs(mu), cmplx.Abs(left.Value())) < noisy*o.size()
	}
	switch {
	case small && imag(mu) == 0:
		left.Turn = complex(math.Copysign(1, real(left.Turn)), 0)
		s.set(last, left)
	case !agree:
		method := "Liouville's formula"
		if _, _, planar := o.Criterion(); planar {
			method = "the planar criterion"
		}
		s.disagree(method, last, left.Value())
	}
}

func (s *Spectrum) disagree(method string, i int, other complex128) {
	words := func(mu complex128) string {
		if imag(s.Values[i]) == 0 {
			return fmt.Sprintf("%.6g", real(mu))
		}
		return fmt.Sprintf("%.6g%+.6gi", real(mu), imag(mu))
	}
	s.Disagreement = fmt.Sprintf("A cycle has the multiplier %s by the variational equations, but %s by %s. "+
		"Trust neither, and try a smaller rtol.", words(s.Values[i]), words(other), method)
}

// resolveByFactors replaces the multipliers that are not resolved, by bounds if need be.
func (o *Orbit) resolveByFactors(s *Spectrum, effort floquet.Effort) {
	found := o.shot.returnMultipliers(effort)
	if found == nil {
		found = o.shot.factorMultipliers(effort)
	}
	for i, m := range found {
		// Multipliers that are alike in size may come in another order.
		if mu := m.Value(); !(distances([]complex128{mu}, s.Values)[0] <= o.agreement()+floats.Norm(o.Errors, math.Inf(1))) {
			s.disagree("the cycle's factors", i, mu)
			found = nil
			break
		}
	}
	for i, mu := range s.Values {
		switch {
		case o.Resolves(mu):
		case found != nil:
			s.set(i, found[i])
		default:
			s.set(i, floquet.Multiplier{Growth: floquet.Growth{Log: math.Log(o.agreement()), Bound: true}, Turn: 1})
		}
	}
}

// returnMultipliers takes the returns as the factors, which serves where only their product contracts too
// much. It is nil unless Liouville's formula shows that none of them has lost a direction's digits.
func (s *shot) returnMultipliers(effort floquet.Effort) []floquet.Multiplier {
	const volumeMiss = 1e-8
	if len(s.returns) == 1 {
		return nil
	}
	history := floquet.History{Units: slices.Repeat([]float64{1}, s.m.Dimension()), Blocks: [][]int{nil}}
	for k := range history.Units {
		history.Blocks[0] = append(history.Blocks[0], k)
	}
	for _, derivative := range s.derivatives {
		history.Pieces = append(history.Pieces, floquet.Piece{Jump: derivative.RawMatrix().Data})
	}
	all, err := history.Multipliers(effort)
	miss := s.volume().Log
	for _, m := range all {
		miss -= m.Log
	}
	if err != nil || !(math.Abs(miss) <= volumeMiss*float64(len(s.returns))) {
		return nil
	}
	return all
}

// factorMultipliers returns those of the return map by the periodic QR algorithm, or nil.
func (s *shot) factorMultipliers(effort floquet.Effort) []floquet.Multiplier {
	defer s.m.Borrow(s.returns[0].Problem)()
	history := s.m.NewHistory()
	for i, ret := range s.returns {
		// A flight that was found in legs may stray when it is taken in one piece.
		again, err := s.m.Record(s.point(i), history)
		if err != nil || math.Abs(again.Flight-ret.Flight) > s.tangentError()*ret.Flight {
			return nil
		}
	}
	all, err := history.Multipliers(effort)
	if err != nil || slices.ContainsFunc(all, func(m floquet.Multiplier) bool { return math.IsNaN(m.Log) }) {
		return nil
	}
	if len(all) == s.m.Dimension() {
		return all
	}
	// The direction of the flow has the multiplier 1, which the return map lacks.
	trivial := 0
	for i, m := range all {
		if cmplx.Abs(m.Value()-1) < cmplx.Abs(all[trivial].Value()-1) {
			trivial = i
		}
	}
	return slices.Delete(all, trivial, trivial+1)
}
