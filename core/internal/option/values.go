package option

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
)

// Values holds the options that are given, by name. It is shared freely, so change it only through With.
type Values map[string]any

// Entry is one option with its value. A nil value stands for none.
type Entry struct {
	Name  string
	Value any
}

// With returns a copy with some entries changed.
func (v Values) With(entries ...Entry) Values {
	changed := make(Values, len(v)+len(entries))
	maps.Copy(changed, v)
	for _, entry := range entries {
		changed[entry.Name] = entry.Value
	}
	return changed
}

// Only returns the entries of some options. An empty word counts as not given.
func (v Values) Only(options ...Any) Values {
	kept := Values{}
	for _, o := range options {
		if name := o.Spec().Name; v[name] != nil && v[name] != "" {
			kept[name] = v[name]
		}
	}
	return kept
}

// Without returns a copy without the entries of some options.
func (v Values) Without(options ...Any) Values {
	kept := v.With()
	for _, o := range options {
		delete(kept, o.Spec().Name)
	}
	return kept
}

// Foreign lists by name the entries that ask for something, and belong to none of the options.
func (v Values) Foreign(options ...Any) (names []string) {
	own := v.Only(options...)
	for _, name := range slices.Sorted(maps.Keys(v)) {
		if own[name] == nil && !isZero(v[name]) {
			names = append(names, name)
		}
	}
	return names
}

// UnmarshalJSON implements json.Unmarshaler. An entry that is null counts as not given.
func (v *Values) UnmarshalJSON(data []byte) error {
	var entries map[string]any
	if err := json.Unmarshal(data, &entries); err != nil {
		return err
	}
	*v = Values{}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		value, err := typed(entries[name])
		if err != nil {
			return err
		}
		if value != nil {
			(*v)[name] = value
		}
	}
	return nil
}

// typed turns decoded JSON into a Value where it is one.
func typed(value any) (any, error) {
	switch value := value.(type) {
	case []any:
		if numbers, ok := listOf[float64](value); ok {
			return numbers, nil
		}
		if words, ok := listOf[string](value); ok {
			return words, nil
		}
	case map[string]any:
		numbers := map[string]float64{}
		for _, name := range slices.Sorted(maps.Keys(value)) {
			number, ok := value[name].(float64)
			if !ok {
				// JavaScript writes NaN as null, which must not be read as 0.
				return nil, refusal(fmt.Sprintf("The value of %s is not a number.", name))
			}
			numbers[name] = number
		}
		return numbers, nil
	}
	return value, nil
}

func listOf[T any](entries []any) (list []T, ok bool) {
	list = make([]T, len(entries))
	for i, entry := range entries {
		if list[i], ok = entry.(T); !ok {
			return nil, false
		}
	}
	return list, true
}

// as converts what JSON cannot tell apart: whole numbers from others, and one empty list from another.
func as[T Value](entry any) (value T, ok bool) {
	const largestExact = 1 << 53
	if given, fits := entry.(T); fits {
		return given, true
	}
	switch given := entry.(type) {
	case float64:
		if given == math.Trunc(given) && math.Abs(given) <= largestExact {
			value, ok = any(int(given)).(T)
		}
	case int:
		value, ok = any(float64(given)).(T)
	case []float64:
		if len(given) == 0 {
			value, ok = any([]string{}).(T)
		}
	}
	return value, ok
}

func isZero(value any) bool {
	switch value := value.(type) {
	case []string:
		return len(value) == 0
	case []float64:
		return len(value) == 0
	case map[string]float64:
		return len(value) == 0
	}
	return value == nil || value == false || value == ""
}

func typeInWords(value any) string {
	switch value := value.(type) {
	case float64:
		return fmt.Sprint("number ", value)
	case string:
		return "string"
	case bool:
		return "bool"
	case map[string]float64:
		return "object"
	}
	return "array"
}
