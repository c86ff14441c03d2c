//go:build !first

package hybrid

// whole is unset in the module of the first plot, which then links no code for delays or chance.
const whole = true
