package model

// Generation returns the index of the impulse that is the step of a map, or -1 if the model is none.
func (m *Model) Generation() int {
	if last := len(m.Impulses) - 1; last >= 0 && m.Impulses[last].Generation {
		return last
	}
	return -1
}

// Declared counts the variables that come before those which recall earlier generations.
func (m *Model) Declared() int {
	count := len(m.Variables)
	for count > 0 && m.Variables[count-1].Recalls != nil {
		count--
	}
	return count
}
