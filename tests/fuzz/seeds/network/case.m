function mpc = case3
mpc.version = '2';
mpc.bus = [
  10 3 0;  % the reference
  20, 1, 50/3
  30 1 0];
mpc.branch = [
  10 20 0 0.5 0 0 0 0 0 0 1;
  20 10 0 0.5 0 0 0 ...
    0 0 0 1;
  10 30 0 0.5 0 0 0 0 0 0 1;
  20 30 0 0.1 0 0 0 0 0 0 0;
];
