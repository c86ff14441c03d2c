package chaos

// Average returns the exponent of one direction, from the logarithm of its stretching in each of
// some flights. There must be at least one.
func Average(logs, flights []float64) Exponent {
	t := newTally(1, len(logs))
	for n := range logs {
		t.add(n, logs[n:n+1], flights[n])
	}
	return t.result().Values[0]
}
