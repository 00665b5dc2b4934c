% Octave 11 adds in another order in norm and mean, and has a new randi.
a = norm(sin(1:5));
b = mean(sin(1:50));
rng(1);
drawn = randi(10, 1, 5)
signed = randi([-3 4], 2)
next = rand
