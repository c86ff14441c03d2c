package accuracy

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
)

func (a *audit) sentence() string {
	parts := []string{a.curveWords(), a.impulseWords(), a.verdictWords()}
	grazes := func(warning string) bool { return strings.HasPrefix(warning, "grazing:") }
	if slices.ContainsFunc(slices.Concat(a.own.warnings, a.other.warnings), grazes) {
		parts = append(parts, "The motion all but touches a threshold, so the least change can decide whether an impulse fires there.")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

func (a *audit) curveWords() string {
	g, second := a.agreement, fmt.Sprintf("a second run, %s times as strict,", lab.Grouped(a.own.rtol/a.other.rtol))
	if a.other.rtol > a.own.rtol {
		second = "a second run, less strict since none can be stricter,"
	}
	second = cmp.Or(a.second, second)
	gap := fmt.Sprintf("%s of the range of %s", shareWords(g.difference), a.Variable)
	switch {
	case g.whole && g.difference == 0:
		return fmt.Sprintf("The picture can be trusted to its end, t = %s: %s gives the same curves.", lab.Digits(g.until, 6), second)
	case g.whole:
		return fmt.Sprintf("The picture can be trusted to its end, t = %s: %s differs by at most %s.", lab.Digits(g.until, 6), second, gap)
	case a.chaotic && a.SameVerdict:
		return fmt.Sprintf("The details can be trusted until t = %s, where %s parts from this one.", lab.Digits(g.until, 3), second)
	case g.difference <= plotAccuracy:
		return fmt.Sprintf("The picture can be trusted only until t = %s, where %s parts from this one.", lab.Digits(g.until, 3), second)
	}
	return fmt.Sprintf("The picture can be trusted only until t = %s: after that %s differs by up to %s.", lab.Digits(g.until, 3), second, gap)
}

func (a *audit) impulseWords() string {
	own, other := a.own.count, a.other.count
	switch {
	case own+other == 0 || !a.agreement.whole && a.chaotic && a.SameVerdict:
		return ""
	case own != other && a.ImpulsesAgree:
		return "The impulses agree, but for the very end."
	case own != other:
		return fmt.Sprintf("This run has %s, and the second has %d.", lab.Plural(own, "impulse"), other)
	case a.ImpulseShift == 0:
		return fmt.Sprintf("Both have %s, with no shift in time.", lab.Plural(own, "impulse"))
	}
	return fmt.Sprintf("Both have %s, shifted in time by at most %s.", lab.Plural(own, "impulse"), smallNumber(a.ImpulseShift))
}

func (a *audit) verdictWords() string {
	own, other := a.Runs[0], a.Runs[1]
	switch {
	case own.Status != other.Status && other.Status == string(hybrid.OK):
		return "The second run does not stop early."
	case own.Status != other.Status:
		return "The second run ends otherwise: " + lab.Reason(&a.other.outcome) + "."
	case own.Status != string(hybrid.OK):
		return "Both stop early for the same reason."
	case !a.SameVerdict:
		return fmt.Sprintf("The verdict changes from “%s” to “%s”.", own.Motion, other.Motion)
	case a.chaotic && !a.agreement.whole:
		return "Chaos magnifies every error, but the kind of motion stands: both runs are chaotic."
	case a.chaotic:
		return "Both are chaotic, so a longer run would lose its details."
	}
	return "The verdict is the same."
}

// shareWords gives a share as a percentage, or as "1 part in 40 million" if it is small.
func shareWords(share float64) string {
	if share >= plotAccuracy {
		return lab.Digits(100*share, 2) + "%"
	}
	// Rounded down to one digit, so that "at most" stays true.
	parts := 1.0
	for parts < 1e12 && 10*parts*share <= 1 {
		parts *= 10
	}
	parts = min(parts*float64(int(min(1/(share*parts), 9))), 1e12)
	switch {
	case parts >= 1e12:
		return "1 part in a trillion"
	case parts >= 1e9:
		return "1 part in " + lab.Grouped(parts/1e9) + " billion"
	case parts >= 1e6:
		return "1 part in " + lab.Grouped(parts/1e6) + " million"
	}
	return "1 part in " + lab.Grouped(parts)
}

// smallNumber has two digits, and a power of ten where it needs one.
func smallNumber(v float64) string {
	mantissa, exponent, found := strings.Cut(strconv.FormatFloat(v, 'g', 2, 64), "e-")
	if !found {
		return lab.Digits(v, 2)
	}
	raised := func(digit rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[digit-'0'] }
	return mantissa + " × 10⁻" + strings.Map(raised, strings.TrimPrefix(exponent, "0"))
}
