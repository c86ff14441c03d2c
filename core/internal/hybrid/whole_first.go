//go:build first

package hybrid

const whole = false
