package truth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
)

// dice draws a model's numbers.
type dice struct{ *rand.Rand }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }
func (d dice) decades(low, high float64) float64 { return math.Pow(10, d.between(low, high)) }
func (d dice) sign() float64                     { return float64(1 - 2*d.IntN(2)) }
func (d dice) chance(p float64) bool             { return d.Float64() < p }

// text formats with each number in parentheses and to its last digit.
func text(format string, numbers ...float64) string {
	args := make([]any, len(numbers))
	for i, x := range numbers {
		args[i] = fmt.Sprintf("(%v)", x)
	}
	return fmt.Sprintf(format, args...)
}

// specimen is a model in its natural variables, with what is true of it.
type specimen struct {
	variables []variable
	// helpers are named quantities.
	helpers  []string
	impulses []impulse
	truth
}

type variable struct {
	name, rate string
	start      float64
	// rare is set on one whose zero matters: it crosses it, or comes so close that a shift would round it away.
	rare bool
}

type impulse struct {
	// Exactly one of these gives the occasion.
	when      string
	every, at float64
	lag       float64
	jumps     map[string]string
}

// chart is how a disguise writes one natural variable: as shift + scale × it.
type chart struct{ shift, scale float64 }

// disguised is a specimen as a student might have typed it.
type disguised struct {
	specimen
	source string
	charts map[string]chart
	// pace multiplies all rates.
	pace float64
}

func written(name string) string { return strings.ToUpper(name) + "v" }

// disguise permutes, shifts and rescales the variables, rescales time, and adds a filter or a tally.
func disguise(s specimen, d dice) disguised {
	m := disguised{specimen: s, charts: map[string]chart{}, pace: 1}
	if d.chance(0.6) {
		m.pace = d.decades(-6, 6)
	}
	var equations, rest []string
	for _, v := range s.variables {
		c := chart{scale: 1}
		if d.chance(0.6) {
			c.scale = d.decades(-6, 6)
		}
		natural := text("%s", c.scale)
		if natural = written(v.name) + "/" + natural; !v.rare && d.chance(0.3) {
			c.shift = d.sign() * c.scale * d.decades(-1, 3)
			natural = text("("+written(v.name)+" - %s)/%s", c.shift, c.scale)
		}
		m.charts[v.name] = c
		equations = append(equations, written(v.name)+text("' = %s*(", m.pace*c.scale)+v.rate+")")
		rest = append(rest, v.name+" = "+natural, written(v.name)+text("(0) = %s", c.shift+c.scale*v.start))
	}
	read := s.variables[d.IntN(len(s.variables))].name
	if d.chance(0.3) {
		equations = append(equations, text("filter' = %s*("+read+" - filter)", m.pace*d.decades(-1, 2)))
		rest = append(rest, "filter(0) = 0")
	}
	if d.chance(0.25) {
		equations, rest = append(equations, text("tally' = %s*"+read, m.pace)), append(rest, "tally(0) = 0")
	}
	d.Shuffle(len(equations), func(i, j int) { equations[i], equations[j] = equations[j], equations[i] })
	for _, i := range s.impulses {
		rest = append(rest, m.write(i))
	}
	m.source = agoPattern.ReplaceAllStringFunc(strings.Join(append(append(equations, s.helpers...), rest...), "\n"), m.delayed)
	return m
}

// ago stands for a natural variable as it was some natural time ago.
func ago(name string, delay float64) string { return fmt.Sprintf("[%s %v]", name, delay) }

var agoPattern = regexp.MustCompile(`\[(\w+) (\S+?)\]`)

func (m *disguised) delayed(mark string) string {
	parts := agoPattern.FindStringSubmatch(mark)
	delay, _ := strconv.ParseFloat(parts[2], 64)
	c := m.charts[parts[1]]
	return text("(("+written(parts[1])+"(t - %s) - %s)/%s)", delay/m.pace, c.shift, c.scale)
}

func (m *disguised) write(i impulse) string {
	occasion := "when " + i.when
	if i.every > 0 {
		occasion = text("every %s", i.every/m.pace)
	} else if i.at > 0 {
		occasion = text("at %s", i.at/m.pace)
	}
	if i.lag > 0 {
		occasion += text(" after %s", i.lag/m.pace)
	}
	var jumps []string
	for _, v := range m.variables {
		if value, ok := i.jumps[v.name]; ok {
			c := m.charts[v.name]
			jump := written(v.name) + text(" -> %s*(", c.scale) + value + ")"
			if c.shift != 0 {
				jump += text(" + %s", c.shift)
			}
			jumps = append(jumps, jump)
		}
	}
	if jumps == nil {
		return occasion
	}
	return occasion + ": " + strings.Join(jumps, ", ")
}
