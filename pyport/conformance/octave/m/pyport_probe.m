function facts = pyport_probe()
% What this Octave computes with. Both products are 0 when each term is rounded and then added
% in index order, and not otherwise.
  facts.version = version();
  facts.blas = version('-blas');
  facts.products = [[-1; 1 + 2^-30]' * [1; 1 - 2^-30], [2^53; ones(62, 1); -2^53]' * ones(64, 1)];
  points = (1:100) / 13;
  facts.points = points;
  facts.functions = [exp(points), log(points), sin(points), cosh(points), points .^ 1.7];
  % Which of these compute otherwise than in Octave 7.3.
  facts.unlike.norm = norm(points) ~= 44.744508109008869;
  facts.unlike.mean = mean(1 ./ (1:50)) ~= sum(1 ./ (1:50)) / 50;
  state = rand('state');
  rand('state', 1);
  randi(10, 1, 5);
  facts.unlike.randi = rand() ~= 0.65159297272276295;
  rand('state', state);
end
