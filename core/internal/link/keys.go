package link

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
)

// reader changes a state by the text of one key. Its error is what was wanted instead.
type reader func(s *State, text string) error

type pageKey struct {
	name string
	read reader
}

// PageKeys lists the keys that are more than an option of a study or a view.
func PageKeys() (names []string) {
	for _, key := range pageKeys() {
		names = append(names, key.name)
	}
	return names
}

func pageKeys() []pageKey {
	words := listOf(word)
	// These choose what stands around the plots.
	around := func(*State, string) error { return nil }
	return []pageKey{
		{"model", into(word, func(s *State, name string) { s.Model = name })},
		{"set", optionKey(lab.Set.Spec())},
		{"init", into(recordOf(number), func(s *State, start map[string]float64) { s.Starts = append(s.Starts, start) })},
		{"vs", into(compared, func(s *State, c Compared) { s.Compared = append(s.Compared, c) })},
		{"view", into(words, func(s *State, names []string) { s.Views = names })},
		{"plane", into(words, func(s *State, names []string) { s.Plane = names })},
		{"cells", into(count, func(s *State, cells int) { s.Cells = &cells })},
		{"show", into(words, func(s *State, names []string) { s.Show = names })},
		{"log", into(words, func(s *State, names []string) { s.Log = names })},
		{"zoom", into(recordOf(interval), func(s *State, zoom map[string][2]float64) { s.Zoom = zoom })},
		{"tour", around},
		{"figure", around},
		{"claim", around},
		{"embed", around},
		{"controls", around},
		{"hide", func(s *State, text string) error {
			s.Hide = append(s.Hide, strings.FieldsFunc(text, func(r rune) bool { return r == ',' })...)
			return nil
		}},
		{"src", into(unpack, func(s *State, source string) { s.Source = source })},
	}
}

func (d Declared) keys() map[string]reader {
	keys := map[string]reader{}
	for _, key := range pageKeys() {
		keys[key.name] = key.read
	}
	for _, o := range d.Options() {
		keys[o.Spec().Link] = optionKey(o.Spec())
	}
	return keys
}

// format reads one kind of value.
type format[T any] func(text string) (T, error)

func into[T any](read format[T], store func(*State, T)) reader {
	return func(s *State, text string) error {
		value, err := read(text)
		store(s, value)
		return err
	}
}

func named[T any](name string, read format[T]) reader {
	return into(read, func(s *State, value T) { s.Options[name] = value })
}

// optionKey leaves the bounds to the studies, in which they differ.
func optionKey(o option.Spec) reader {
	return map[option.Kind]reader{
		option.Count: named(o.Name, count), option.Number: named(o.Name, number), option.Flag: named(o.Name, flag),
		option.Word: named(o.Name, word), option.Words: named(o.Name, listOf(word)),
		option.Numbers: named(o.Name, listOf(number)), option.ByName: named(o.Name, recordOf(number)),
	}[o.Kind]
}

var decimal = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

func number(text string) (float64, error) {
	text = strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !decimal.MatchString(text) {
		return 0, errors.New("a number")
	}
	return value, nil
}

func count(text string) (int, error) {
	value, err := number(text)
	whole, fits := option.Of[int]{}.Given(option.Values{"": value})
	if err != nil || !fits {
		return 0, errors.New("a whole number")
	}
	return whole, nil
}

func flag(text string) (bool, error) {
	if text != "0" && text != "1" {
		return false, errors.New("0 or 1")
	}
	return text == "1", nil
}

func word(text string) (string, error) {
	if text == "" {
		return "", errors.New("a name")
	}
	return text, nil
}

func interval(text string) ([2]float64, error) {
	first, second, _ := strings.Cut(text, "..")
	low, lowErr := number(first)
	high, highErr := number(second)
	if lowErr != nil || highErr != nil || low >= high {
		return [2]float64{}, errors.New("a range such as 0..2")
	}
	return [2]float64{low, high}, nil
}

func listOf[T any](item format[T]) format[[]T] {
	return func(text string) ([]T, error) {
		list := []T{}
		if text == "" {
			return list, nil
		}
		for _, part := range option.Items(text) {
			value, err := item(part)
			if err != nil {
				return nil, err
			}
			list = append(list, value)
		}
		return list, nil
	}
}

func recordOf[T any](item format[T]) format[map[string]T] {
	return func(text string) (map[string]T, error) {
		record := map[string]T{}
		_, err := listOf(func(pair string) (value T, err error) {
			name, written, _ := strings.Cut(pair, ":")
			if name == "" || strings.Count(pair, ":") != 1 {
				return value, errors.New("pairs such as q:14")
			}
			record[name], err = item(written)
			return value, err
		})(text)
		return record, err
	}
}

func compared(text string) (c Compared, err error) {
	if first, rest, _ := strings.Cut(text, ","); first != "" && !strings.Contains(first, ":") {
		c.Model, text = first, rest
		if second, rest, _ := strings.Cut(text, ","); second == "shared" {
			c.Shared, text = true, rest
		}
	}
	c.Set, err = recordOf(number)(text)
	return c, err
}
