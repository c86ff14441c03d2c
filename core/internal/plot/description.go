package plot

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/study"
)

// guides say how each view is read, for those who cannot see it.
var guides = map[string]string{
	"phase":    "The flow is drawn as solid curves, and jumps as dashed lines.",
	"series":   "Each curve has a panel of its own, against time.",
	"diagram":  "Each column holds the returns that remain once the transient is over.",
	"chart":    "Each cell is one setting of the two parameters.",
	"basins":   "Each cell is one start, coloured by the attractor that it reaches.",
	"map":      "Periodic orbits lie where the graph crosses the diagonal, and where the successor function is zero.",
	"orbits":   "An orbit is stable if all its multipliers lie inside the unit circle.",
	"lyapunov": "Each exponent is a bar from zero, with its standard error.",
	"spectrum": "Power is drawn against frequency.",
}

// spoken writes a number without the raised digits that plain text would lose.
func spoken[T ~float64](v T) string {
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−", "+Inf", "∞", "Inf", "∞").Replace(strconv.FormatFloat(float64(v), 'g', 4, 64))
}

func counted(count int, noun string) string {
	if count == 1 {
		return "one " + noun
	}
	return strconv.Itoa(count) + " " + noun + "s"
}

// spans gives the ranges of some axes, each once.
func spans(axes ...sheet.Axis) string {
	var list []string
	for _, axis := range axes {
		text := axis.Title.String() + ", from " + spoken(axis.Min) + " to " + spoken(axis.Max)
		if axis.Log {
			text += ", logarithmic"
		}
		if !axis.Bare && !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return "Axes: " + strings.Join(list, "; ") + "."
}

// description says what a finished picture holds, without giving away what happens.
func (j *job) description() string {
	var axes []sheet.Axis
	for _, panel := range j.Picture.Panels {
		axes = append(axes, panel.X, panel.Y)
	}
	// The cube has no panels, and has named its axes already.
	parts := []string{guides[j.View], cmp.Or(j.Description, spans(axes...))}
	if j.places != nil {
		parts = append(parts, j.settingInWords()...)
	}
	if legend := j.legend(); legend != nil {
		parts = append(parts, "The settings compared are: "+strings.Join(legend, "; ")+".")
	}
	return strings.Join(parts, " ")
}

func (j *job) settingInWords() (parts []string) {
	for i, run := range j.plotter.latest {
		var values []string
		for _, name := range j.Shown {
			if list := samples(run.Path, name); len(list) > 0 && name != "t" {
				values = append(values, j.model.symbol(name).String()+" = "+spoken(list[0]))
			}
		}
		if values != nil {
			parts = append(parts, fmt.Sprintf("Start %d is at %s.", i+1, strings.Join(values, ", ")))
		}
	}
	for _, name := range j.Shown {
		for _, level := range j.levels(name) {
			parts = append(parts, fmt.Sprintf("A threshold lies at %s = %s = %s.", j.model.symbol(name), j.model.symbol(level), spoken(j.parameter(level))))
		}
	}
	return parts
}

func (j *job) runOutcome(runs []*study.Run) string {
	var parts []string
	if verdict := held[*study.Verdict](j.plotter, j.Spec, "verdict"); verdict != nil && runs[0].Status == "ok" {
		parts = append(parts, verdict.Sentence)
	}
	for i, run := range runs {
		parts = append(parts, fmt.Sprintf("From start %d: %s", i+1, j.course(run)))
	}
	for _, s := range j.others {
		if len(s.runs) > 0 {
			parts = append(parts, "With "+s.Text.String()+": "+j.course(s.runs[0]))
		}
	}
	return strings.Join(parts, " ")
}

// course says how far each plotted variable ranges along a run, and how the run ends.
func (j *job) course(run *study.Run) string {
	var parts []string
	for _, name := range j.Shown {
		if list := samples(run.Path, name); len(list) > 0 && name != "t" && !math.IsNaN(slices.Min(list)) {
			parts = append(parts, fmt.Sprintf("%s stays between %s and %s, and ends at %s",
				j.model.symbol(name), spoken(slices.Min(list)), spoken(slices.Max(list)), spoken(list[len(list)-1])))
		}
	}
	if len(j.model.Impulses) > 0 {
		parts = append(parts, counted(len(run.Events), "impulse")+" up to t = "+spoken(run.T))
	}
	if run.Status != "ok" {
		return strings.Join(parts, "; ") + ". " + run.Message
	}
	return strings.Join(parts, "; ") + "."
}

// columnOutcome tells the widest stretches of like behaviour, from left to right.
func (j *job) columnOutcome(x sheet.Axis, columns []column) string {
	const most = 10
	type stretch struct {
		words    string
		from, to float64
	}
	var all []stretch
	for i, c := range columns {
		if before := columns[max(i-1, 0)]; i > 0 && c.Regime == before.Regime && c.Order == before.Order && slices.Equal(c.Extinct, before.Extinct) {
			all[len(all)-1].to = c.Value
		} else {
			all = append(all, stretch{behaviour(study.Behaviour{Status: c.Status, Regime: c.Regime, Order: c.Order, Extinct: c.Extinct}, "no returns"), c.Value, c.Value})
		}
	}
	if all == nil {
		return ""
	}
	slices.SortStableFunc(all, func(a, b stretch) int { return cmp.Compare(b.to-b.from, a.to-a.from) })
	widest := all[:min(len(all), most)]
	slices.SortFunc(widest, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	var parts []string
	for _, s := range widest {
		if s.from == s.to {
			parts = append(parts, s.words+" at "+spoken(s.from))
		} else {
			parts = append(parts, s.words+" from "+spoken(s.from)+" to "+spoken(s.to))
		}
	}
	text := "As " + j.model.symbol(x.Name).String() + " rises: " + strings.Join(parts, "; ") + "."
	if len(all) > most {
		text += " This leaves out " + counted(len(all)-most, "narrower window") + "."
	}
	return text
}

func cellOutcome(cells []*study.Cell) string {
	counts := map[class]int{}
	for _, c := range cells {
		counts[classOf(c.Behaviour)]++
	}
	var parts []string
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b class) int { return cmp.Or(counts[b]-counts[a], int(a-b)) }) {
		_, words := c.look(sheet.Light.Regions)
		parts = append(parts, words+", "+percent(float64(counts[c])/float64(len(cells))))
	}
	return "Shares of the cells: " + cmp.Or(strings.Join(parts, "; "), "none yet") + "."
}

func basinOutcome(basins []*basin) string {
	var parts []string
	for _, b := range basins {
		parts = append(parts, percent(b.share)+" reach "+b.words.String())
	}
	return "Of the starts, " + cmp.Or(strings.Join(parts, "; "), "none is solved yet") + "."
}

// mostTold bounds the orbits that are told one by one. The tables have them all.
const mostTold = 6

func (j *job) mapOutcome(m *study.ReturnMap) string {
	tell := func(m *study.ReturnMap) string {
		if len(m.Fixed) == 0 {
			return "no fixed point in this range."
		}
		var parts []string
		for _, p := range m.Fixed[:min(len(m.Fixed), mostTold)] {
			parts = append(parts, fmt.Sprintf("%s at %s, of order %d, with multiplier %s", stability(p.Stable, p.Neutral), spoken(p.Before), p.Order, spoken(p.Multiplier)))
		}
		return counted(len(m.Fixed), "fixed point") + ": " + strings.Join(parts, "; ") + "."
	}
	text := "The graph has " + tell(m)
	for _, s := range j.others {
		if other := s.returnMap(m.Variable); other != nil {
			text += " With " + s.Text.String() + " it has " + tell(other)
		}
	}
	return text
}

func orbitOutcome(found *study.Orbits) string {
	var parts []string
	for i, o := range found.Orbits[:min(len(found.Orbits), mostTold)] {
		text := fmt.Sprintf("Orbit %d is %s, of order %d and period %s", i+1, stability(o.Stable, o.Neutral), o.Order, spoken(o.Period))
		if len(o.Multipliers) > 0 {
			text += "; its largest multiplier has modulus " + spoken(modulus(o.Multipliers[0]))
		}
		parts = append(parts, text+".")
	}
	return cmp.Or(strings.Join(parts, " "), found.Message)
}

func exponentOutcome(found *study.Lyapunov) string {
	if len(found.PerTime) == 0 {
		return cmp.Or(found.Message, "The return map has no exponent.")
	}
	var parts []string
	for i, v := range found.PerTime {
		if parts = append(parts, spoken(v)); isBound(found, i) {
			parts[i] = "at most " + parts[i]
		}
	}
	meaning := "The largest cannot be told from zero."
	if margin := 2*spread(found, 0) + 1e-9; found.PerTime[0] > margin {
		meaning = "The largest is positive, so neighbouring motions part."
	} else if found.PerTime[0] < -margin {
		meaning = "The largest is negative, so neighbouring motions close in."
	}
	return "Exponents per unit time: " + strings.Join(parts, ", ") + ". " + meaning
}

func powerOutcome(s *study.Spectrum) string {
	const most = 3
	var parts []string
	for _, i := range s.Peaks[:min(len(s.Peaks), most)] {
		parts = append(parts, "frequency "+spoken(s.Frequency[i])+", period "+spoken(1/s.Frequency[i]))
	}
	if parts == nil {
		return "There is no peak."
	}
	return "Main peaks, the strongest first: " + strings.Join(parts, "; ") + "."
}
