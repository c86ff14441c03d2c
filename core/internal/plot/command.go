package plot

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/option"
)

// command is a call of saltus. Its words are not yet quoted.
type command struct {
	words []string
	// piped is set if the model is the shell's variable of that name.
	piped bool
	// notes say what it needs besides.
	notes []string
}

// commandOf writes a request by its study's declarations, without the implied options.
func commandOf(study lab.Study, r lab.Request, implied []option.Any) *command {
	c := &command{words: []string{"saltus", r.Study, r.Model}, piped: r.Source != ""}
	if c.piped {
		c.words[2] = "-"
	}
	values := r.Options.Without(implied...)
	if lab.Section.In(values) < 0 {
		values = values.Without(lab.Section)
	}
	if course.Start.In(values) == 0 {
		values = values.Without(course.Start)
	}
	// A range is shorter than the list of its values.
	for _, side := range study.Sides {
		if list := side.Values.In(values); len(list) > 0 {
			from, to, _ := evenRange(list)
			values = values.Without(side.Values).With(side.From.Is(from), side.To.Is(to), side.Points.Is(len(list)))
		}
	}
	c.addOptions(study.AllOptions(), values)
	return c
}

// evenRange returns the ends of rising values, in the order from which even spacing gives exactly
// those values, if there is one.
func evenRange(values []float64) (from, to float64, even bool) {
	last := len(values) - 1
	if last < 0 {
		return 0, 0, true
	}
	reversed := slices.Clone(values)
	slices.Reverse(reversed)
	for _, list := range [][]float64{values, reversed} {
		from, to, even = list[0], list[last], true
		for i := 1; i < last; i++ {
			even = even && list[i] == from+(to-from)*float64(i)/float64(last)
		}
		if even {
			return from, to, true
		}
	}
	return values[0], values[last], false
}

func (c *command) addOptions(options []option.Any, values option.Values) {
	for _, o := range options {
		spec := o.Spec()
		value := values[spec.Name]
		if whole, ok := value.(float64); ok && spec.Kind == option.Count {
			value = int(whole)
		}
		if packed, _ := value.(string); spec.Placeholder == option.File && len(packed) > LongestLinked {
			value, c.notes = "data.csv", []string{"The table is too large to stand in the command. Put it beside that as data.csv."}
		}
		c.add(spec.Flag, value)
	}
}

// add writes a flag, unless its value is absent, empty or false.
func (c *command) add(flag string, value any) {
	switch value := value.(type) {
	case nil:
	case bool:
		if value {
			c.words = append(c.words, "--"+flag)
		}
	case []string:
		c.text(flag, strings.Join(value, ","))
	case []float64:
		c.text(flag, strings.ReplaceAll(strings.Trim(fmt.Sprint(value), "[]"), " ", ","))
	case map[string]float64:
		c.text(flag, listed(value))
	case map[string][2]float64:
		var ranges []string
		for _, name := range slices.Sorted(maps.Keys(value)) {
			ranges = append(ranges, fmt.Sprint(name, "=", value[name][0], "..", value[name][1]))
		}
		c.add(flag, ranges)
	default:
		c.text(flag, fmt.Sprint(value))
	}
}

func (c *command) has(flag string) bool {
	return slices.ContainsFunc(c.words, func(word string) bool { return strings.HasPrefix(word+"=", "--"+flag+"=") })
}

func (c *command) text(flag, value string) {
	switch {
	case strings.HasPrefix(value, "-"):
		c.words = append(c.words, "--"+flag+"="+value)
	case value != "":
		c.words = append(c.words, "--"+flag, value)
	}
}

func listed(values map[string]float64) string {
	var list []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		list = append(list, fmt.Sprint(name, "=", values[name]))
	}
	return strings.Join(list, ",")
}

func (c *command) line(format string) string {
	var words []string
	if c.piped {
		words = []string{`printf %s "$model" |`}
	}
	for _, word := range c.words {
		words = append(words, quoted(word))
	}
	return strings.Join(append(words, "--format", format), " ")
}

// quoted keeps a POSIX shell from reading anything into a word.
func quoted(word string) string {
	const harmless = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,=:"
	if word != "" && strings.Trim(word, harmless) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
