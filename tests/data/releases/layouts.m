% Octave 9 or 11 shows each of these otherwise than 7.3.
H = @(x) [2 0; 0 2]
x = [1 Inf 3]
f = inline('x^2')
wide = [1:14, Inf]
