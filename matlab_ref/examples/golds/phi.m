function y = phi(s)
y = s^2 - sin(s);
end
