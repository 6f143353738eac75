function mpc = ieee14
% The IEEE 14-bus test case, in MATPOWER's format.
%
% Data: copyright (c) 1999 Richard D. Christie, University of Washington, under the Creative Commons
% Attribution 4.0 International licence (https://creativecommons.org/licenses/by/4.0/), taken from
% pglib_opf_case14_ieee in the IEEE PES Power Grid Library, v23.07.
% Changes: the generator set points, limits and costs and the slack angle are the earlier values
% that the library's notes record; its branch ratings, angle limits and stand-in base kV are removed.

mpc.version = '2';
mpc.baseMVA = 100;

% bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	0	1	1.06	0.94;
	2	2	21.7	12.7	0	0	1	1	0	0	1	1.06	0.94;
	3	2	94.2	19	0	0	1	1	0	0	1	1.06	0.94;
	4	1	47.8	-3.9	0	0	1	1	0	0	1	1.06	0.94;
	5	1	7.6	1.6	0	0	1	1	0	0	1	1.06	0.94;
	6	2	11.2	7.5	0	0	1	1	0	0	1	1.06	0.94;
	7	1	0	0	0	0	1	1	0	0	1	1.06	0.94;
	8	2	0	0	0	0	1	1	0	0	1	1.06	0.94;
	9	1	29.5	16.6	0	19	1	1	0	0	1	1.06	0.94;
	10	1	9	5.8	0	0	1	1	0	0	1	1.06	0.94;
	11	1	3.5	1.8	0	0	1	1	0	0	1	1.06	0.94;
	12	1	6.1	1.6	0	0	1	1	0	0	1	1.06	0.94;
	13	1	13.5	5.8	0	0	1	1	0	0	1	1.06	0.94;
	14	1	14.9	5	0	0	1	1	0	0	1	1.06	0.94;
];

% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
	1	232.4	-16.9	10	0	1.06	100	1	332.4	0;
	2	40	42.4	50	-40	1.045	100	1	140	0;
	3	0	23.4	40	0	1.01	100	1	100	0;
	6	0	12.2	24	-6	1.07	100	1	100	0;
	8	0	17.4	24	-6	1.09	100	1	100	0;
];

% from to r x b rateA rateB rateC tap shift status
mpc.branch = [
	1	2	0.01938	0.05917	0.0528	0	0	0	0	0	1;
	1	5	0.05403	0.22304	0.0492	0	0	0	0	0	1;
	2	3	0.04699	0.19797	0.0438	0	0	0	0	0	1;
	2	4	0.05811	0.17632	0.034	0	0	0	0	0	1;
	2	5	0.05695	0.17388	0.0346	0	0	0	0	0	1;
	3	4	0.06701	0.17103	0.0128	0	0	0	0	0	1;
	4	5	0.01335	0.04211	0	0	0	0	0	0	1;
	4	7	0	0.20912	0	0	0	0	0.978	0	1;
	4	9	0	0.55618	0	0	0	0	0.969	0	1;
	5	6	0	0.25202	0	0	0	0	0.932	0	1;
	6	11	0.09498	0.1989	0	0	0	0	0	0	1;
	6	12	0.12291	0.25581	0	0	0	0	0	0	1;
	6	13	0.06615	0.13027	0	0	0	0	0	0	1;
	7	8	0	0.17615	0	0	0	0	0	0	1;
	7	9	0	0.11001	0	0	0	0	0	0	1;
	9	10	0.03181	0.0845	0	0	0	0	0	0	1;
	9	14	0.12711	0.27038	0	0	0	0	0	0	1;
	10	11	0.08205	0.19207	0	0	0	0	0	0	1;
	12	13	0.22092	0.19988	0	0	0	0	0	0	1;
	13	14	0.17093	0.34802	0	0	0	0	0	0	1;
];

% model startup shutdown n c2 c1 c0
mpc.gencost = [
	2	0	0	3	0.0430293	20	0;
	2	0	0	3	0.25	20	0;
	2	0	0	3	0.01	40	0;
	2	0	0	3	0.01	40	0;
	2	0	0	3	0.01	40	0;
];
