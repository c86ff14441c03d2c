package hybrid

// Point writes the time and state at the fraction s of the stretch. Unlike At, it keeps densities of any size.
func (step Step) Point(s float64, p *Point) {
	st := step.stretch
	st.moveTo(s * step.fraction)
	st.read(p, st.time, st.state)
}
