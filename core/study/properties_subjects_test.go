package study_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/langtest"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
	"saltus/core/study"
	"saltus/models"
)

// subject is a model that the properties are checked on.
type subject struct {
	name  string
	file  *syntax.File
	model *model.Model
	until float64
}

func newSubject(t *testing.T, name, source string, until float64) subject {
	t.Helper()
	m, err := lang.Parse(source)
	if err != nil {
		t.Fatalf("%v in\n%s", err, source)
	}
	file, _ := lang.Tree(source)
	return subject{name, file, m, until}
}

func (s subject) isTimed(impulse int) bool { return s.model.Impulses[impulse].Clock != nil }

func builtInSubjects(t *testing.T) (list []subject) {
	t.Helper()
	for _, name := range models.Names() {
		source, _ := models.Source(name)
		if m, _ := lang.Parse(source); m.Kinds() != 0 {
			// The disguises rewrite only flows and plain impulses.
			continue
		}
		// A fifth of the usual run is too short for chaos to part two solutions.
		usual := solve[*study.Run](t, study.Request{Study: "run", Model: name})
		list = append(list, newSubject(t, name, source, 0.2017*usual.T))
	}
	return list
}

// generatedSubjects are damped chains of one to three variables, with switches, sliding, stiffness
// and each kind of impulse.
func generatedSubjects(t *testing.T, count int) (list []subject) {
	t.Helper()
	for seed := range count {
		random := rand.New(rand.NewPCG(uint64(seed), 7))
		pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
		names := []string{"x", "y", "z"}[:1+random.IntN(3)]
		text := "x' = " + pick("#*x*(3 - x)", "#*(3 - x)", "# + #*sqrt(x)", "2 - #*x/(1 + x)") + "\nx(0) = #/2\n"
		for i, v := range names[1:] {
			drive := pick("U", "U^2/(1 + U^2)", "abs(U - 1)", "heav(U - 1)", "max(U, 1)", "sin(3*U)", "V*(U - V)", "x'",
				"(U/2 + 3*sign(U - V))", "1e5*(U - V)")
			text += strings.NewReplacer("U", names[i], "V", v).Replace("V' = #*" + drive + " - #*V/2\nV(0) = " + pick("#", "#", "0") + "\n")
		}
		last := names[len(names)-1]
		kick := ""
		if last != "x" {
			kick = pick("", ", Δ"+last+" = #", ", "+last+" -> #*"+last)
		}
		text += pick(
			"when x rises to 1 + #: x -> #*x/2", "when x >= 1 + #: x -> #/2", "every 1 + #: x -> #*x",
			"every 2 from 0.5: Δx = -#*x/2", "at 1.5, 4: x -> x/2\nwhen x rises to 2: x -> #",
			"n(0) = 0\nwhen x crosses 1 + #: n -> 1 - n, x -> (1 + n)*#/3", "every 1 if x > 1 + #: x -> x/3",
		) + kick
		for strings.Contains(text, "#") {
			text = strings.Replace(text, "#", fmt.Sprintf("%.3f", 0.2+0.7*random.Float64()), 1)
		}
		list = append(list, newSubject(t, fmt.Sprint("seed ", seed), text, 12.3))
	}
	return list
}

// disguise writes a model in other units, names or order. Its zero value changes nothing.
type disguise struct {
	// unit multiplies the variables in turn, and second the time, to which shift is added.
	unit            []float64
	second, shift   float64
	rename, reverse bool
}

func (d disguise) rate() float64 {
	if d.second == 0 {
		return 1
	}
	return d.second
}

func (d disguise) time(plain float64) float64 { return plain*d.rate() + d.shift }

func (d disguise) plainTime(t float64) float64 { return (t - d.shift) / d.rate() }

// factor is 1 for all but the variables that flow.
func (d disguise) factor(s subject, name string) float64 {
	i := slices.IndexFunc(s.model.Variables, func(v model.Variable) bool { return v.Name == name && v.Rate != nil })
	if i < 0 || d.unit == nil {
		return 1
	}
	return d.unit[i%len(d.unit)]
}

// name reverses the alphabetical order too.
func (d disguise) name(plain string) string {
	if !d.rename || syntax.Reserved(plain) {
		return plain
	}
	return fmt.Sprintf("n%dq%s", 999-int(plain[0]), plain)
}

func (d disguise) plainState(s subject, names []string, state []float64) (plain []float64) {
	for _, v := range s.model.Variables {
		plain = append(plain, state[slices.Index(names, d.name(v.Name))]/d.factor(s, v.Name))
	}
	return plain
}

func times(text string, factor float64) string {
	if factor == 1 {
		return text
	}
	return fmt.Sprintf("((%s)*%v)", text, factor)
}

func (d disguise) write(s subject) string {
	printer := langtest.Printer{
		Name: d.name,
		Use: func(text, name string, rate bool) string {
			switch {
			case name == syntax.Time && d.shift != 0:
				return fmt.Sprintf("(t - %v)", d.shift)
			case name == syntax.Time:
				return times(text, 1/d.rate())
			case rate:
				return times(text, d.rate()/d.factor(s, name))
			}
			return times(text, 1/d.factor(s, name))
		},
		Value: func(text, variable string, rate bool) string {
			if rate {
				return times(text, d.factor(s, variable)/d.rate())
			}
			return times(text, d.factor(s, variable))
		},
		Duration: func(text string) string { return times(text, d.rate()) },
		Instant:  func(text string) string { return fmt.Sprintf("%s + %v", times(text, d.rate()), d.shift) },
	}
	var lines, impulses []string
	for _, statement := range s.file.Statements {
		switch statement := statement.(type) {
		case *syntax.Default:
			if statement.Key == "until" {
				lines = append(lines, printer.Statement(statement))
			}
		case *syntax.Impulse:
			impulse := *statement
			if d.shift != 0 && impulse.Every != nil && impulse.From == nil {
				impulse.From = impulse.Every
			}
			// The order of impulses is part of the model.
			impulses = append(impulses, printer.Statement(&impulse))
		default:
			lines = append(lines, printer.Statement(statement))
		}
	}
	if d.reverse {
		slices.Reverse(lines)
	}
	return strings.Join(append(lines, impulses...), "\n")
}
