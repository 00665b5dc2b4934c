function facts = pyport_probe()
% What this Octave computes with. Both products are 0 when each term is rounded and then added
% in index order, and not otherwise.
  facts.version = version();
  facts.blas = version('-blas');
  facts.products = [[-1; 1 + 2^-30]' * [1; 1 - 2^-30], [2^53; ones(62, 1); -2^53]' * ones(64, 1)];
  points = (1:100) / 13;
  facts.points = points;
  facts.functions = [exp(points), log(points), sin(points), cosh(points), points .^ 1.7];
end
