// Package number has the numbers of results, which JSON can carry even when they are not finite.
package number

import (
	"encoding/json"
	"math"
)

// Number is a float64 that may be NaN or infinite, which JSON shows as null.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements json.Unmarshaler. It reads null as NaN.
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = Number(math.NaN())
	return json.Unmarshal(data, (*float64)(n))
}

// Numbers is a list whose entries JSON treats as Number does.
type Numbers []float64

// MarshalJSON implements json.Marshaler.
func (list Numbers) MarshalJSON() ([]byte, error) {
	return json.Marshal(convert[Number](list))
}

// UnmarshalJSON implements json.Unmarshaler.
func (list *Numbers) UnmarshalJSON(data []byte) error {
	var numbers []Number
	err := json.Unmarshal(data, &numbers)
	*list = convert[float64](numbers)
	return err
}

func convert[To, From ~float64](from []From) []To {
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = To(v)
	}
	return to
}

// Complex is a complex number as its real and imaginary parts.
type Complex [2]Number
